#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <memory>
#include <system_error>

#include "cli/check/passing_filter.hpp"
#include "cli/commands.hpp"
#include "cli/lists/number_list.hpp"
#include "cli/notice.hpp"
#include "cli/output_file.hpp"
#include "cli/parse/parse_number.hpp"
#include "cli/parse/parse_word.hpp"
#include "cli/parse/read_inquiry.hpp"
#include "cli/parse/read_test.hpp"
#include "cli/routine/read_routine.hpp"
#include "report/dossier/dossier_forms.hpp"

namespace psphunt::cli {
namespace {

using NumberSink = std::function<void(const ListedNumber&)>;

ListOptions read_list_options(const Arguments& arguments) {
  ListOptions options{arguments.value("--column"), std::nullopt};
  if (const auto word = arguments.value("--layout")) {
    options.reading = static_cast<Reading>(word_index(*word, {"product", "all", "grouped"}, "--layout"));
  }
  return options;
}

// The numbers on the command line, then those of the list. Whatever can be refused early is refused on construction.
class NumbersToCheck {
 public:
  explicit NumbersToCheck(const Arguments& arguments) {
    std::optional<std::string> path = arguments.value("--file");
    for (const std::string& text : arguments.values("N")) {
      if (text == "-" && !path) {
        path = text;
      } else {
        given_.push_back(listed_number(parse_natural(text, "N")));
      }
    }
    if (!path && given_.empty()) {
      if (::isatty(STDIN_FILENO) != 0) throw InputError("a number is needed, or a list with --file");
      path.emplace("-");
    }
    if (path) {
      list_.emplace(open_lines(*path), read_list_options(arguments), notice);
      read_ahead();
    }
    for (const char* option : {"--column", "--layout"}) {
      if (!path && arguments.has(option)) throw InputError(fmt::format("{} needs --file", option));
    }
  }

  [[nodiscard]] bool empty() const { return given_.empty(); }

  // Gives whether all of the list was read. Results are out by now, so a bad line is too late for a refusal.
  [[nodiscard]] bool for_each(const NumberSink& take) {
    for (const ListedNumber& number : given_) take(number);
    if (!list_) return true;
    try {
      while (const auto number = list_->next()) take(*number);
    } catch (const InputError& error) {
      notice(error.what());
      return false;
    }
    if (list_->bad_lines() > 0) notice(bad_lines_text() + ", so the answer is incomplete");
    return list_->bad_lines() == 0;
  }

 private:
  LineReader open_lines(const std::string& path) {
    if (path == "-") return {stdin, "standard input"};
    file_ = open_input(path, "--file");
    return {file_.get(), path};
  }

  // A refusal must come before any result, but a list may be endless. Long numbers count by their size.
  void read_ahead() {
    constexpr std::size_t kMostHeld = 100'000;
    for (std::size_t held = 0; held < kMostHeld;) {
      std::optional<ListedNumber> number = list_->next();
      if (!number) break;
      const mpz_class* large = std::get_if<mpz_class>(&*number);
      held += 1 + (large != nullptr ? mpz_size(large->get_mpz_t()) / 16 : 0);
      given_.push_back(std::move(*number));
    }
    if (list_->bad_lines() > 0) throw InputError(bad_lines_text() + ", so nothing was checked");
  }

  [[nodiscard]] std::string bad_lines_text() const {
    return fmt::format("the list has {} bad line{}", list_->bad_lines(), list_->bad_lines() == 1 ? "" : "s");
  }

  std::vector<ListedNumber> given_;
  InputFile file_;
  std::optional<NumberList> list_;
};

ExitCode print_passing(NumbersToCheck& numbers, const Inquiry& inquiry, const std::optional<Routine>& routine) {
  PassingFilter filter(inquiry, routine);
  if (numbers.empty()) notice("the list holds no number");
  const bool is_whole = numbers.for_each([&](const ListedNumber& number) { filter.add(number); });
  filter.flush();
  if (filter.probable_primes() > 0) {
    notice(fmt::format("left out as probable primes, by Baillie-PSW and no proof: {} from 2^128 up",
                       filter.probable_primes()));
  }
  if (routine && filter.undecided() > 0) {
    notice(fmt::format("the answer is incomplete; numbers left out for want of the routine's answer: {}",
                       filter.undecided()));
  }
  return is_whole && filter.undecided() == 0 ? ExitCode::done : ExitCode::incomplete;
}

void warn_of_long_wait(const mpz_class& n, const Inquiry& inquiry) {
  const double seconds = seconds_for_bases(n, inquiry);
  if (seconds <= 30 || skips_bases(n, inquiry)) return;
  notice(fmt::format("the {} may take about {:.0f} s on a number of this size",
                     inquiry.criterion.lucas ? "test" : "bases", seconds));
}

ExitCode print_dossiers(NumbersToCheck& numbers, const Inquiry& asked, const std::optional<Routine>& routine, bool json,
                        bool explain) {
  if (numbers.empty()) throw InputError("a number is needed, and the list holds none");
  bool is_first = true;
  bool has_all_answers = true;
  const bool is_whole = numbers.for_each([&](const ListedNumber& number) {
    const mpz_class n = value_of(number);
    const Inquiry inquiry = routine ? inquiry_under(*routine, n, asked) : asked;
    const std::optional<RoutineAnswer> answer = routine ? std::optional(answer_of(*routine, n)) : std::nullopt;
    has_all_answers &= !answer || answer->calls_prime.has_value();
    warn_of_long_wait(n, inquiry);
    const Dossier dossier = examine(n, inquiry);
    if (json) {
      write_results((is_first ? "[" : ",\n") + dossier_json(dossier, inquiry, explain, answer));
    } else {
      write_results((is_first ? "" : "\n") + dossier_text(dossier, inquiry, explain, answer));
    }
    is_first = false;
  });
  if (json) write_results("]\n");
  if (!has_all_answers) notice("the routine has no answer for some of the numbers");
  return is_whole && has_all_answers ? ExitCode::done : ExitCode::incomplete;
}

ExitCode run_check(const Arguments& arguments) {
  const std::optional<Routine> routine = read_routine_to_check(arguments);
  const Inquiry inquiry = read_inquiry(arguments);
  NumbersToCheck numbers(arguments);
  if (arguments.has("--passing")) return print_passing(numbers, inquiry, routine);
  return print_dossiers(numbers, inquiry, routine, arguments.has("--json"), arguments.has("--explain"));
}

}  // namespace

Command check_command() {
  std::vector<Option> options = {
      {"N", "", fmt::format("Numbers of up to {} digits; without any, standard input is read", kMaxDigits), false,
       true},
      {"--file", "F", "A plain list, an OEIS b-file or a CSV table; - is standard input"},
      {"--column", "NAME|K", "The column of the table that holds the numbers, by its header or counted from 1"},
      {"--layout", "product|all|grouped",
       "Numbers side by side are factors, or each one to check, or groups of digits"},
      test_option(),
      {"--bases", "LIST", "Such as 2,7,61 or primes:9 or 2..20; 2 by default"},
      {"--routine", "FILE.toml", "An is_prime routine, as 'verify' takes it, in place of the test and the bases"},
      {"--zero-base", "fail|pass", "What a base that is 0 mod n does; fail by default"},
      {"--explain", "", "Show each chain, the Jacobi symbols, the search for Lucas parameters and the reasons"},
      {"--rounds", "K", "Also try K random bases"},
      {"--seed", "S", "Of the random bases; by default a new one, which is printed"},
      {"--miller", "", "Also try every base up to 2 ln^2 n: a proof if the Riemann hypothesis (GRH) holds"},
      {"--baillie-psw", "", "Run Baillie-PSW even where it takes longer than the time limit"},
      {"--time-limit", "TIME", "For each number's proof or factors, and again for --miller; 10s by default"},
      {"--passing", "", "Print only the composites that pass, one a line"},
      {"--json", "", "Print a JSON array, with an object for each number"}};
  for (Option& option : lucas_options()) options.push_back(std::move(option));
  return {"check",
          "Test single numbers of any size, or filter a list",
          {"psphunt check 3825123056546413051 --bases primes:12", "psphunt check 561 --bases 2,5 --explain",
           "psphunt check 2^521-1 --rounds 20 --seed 1", "psphunt check --file list.txt --passing --bases 2,3,5",
           "psphunt check 5459 --test baillie-psw --explain",
           "psphunt check --file list.txt --passing --routine routine.toml"},
          options,
          run_check};
}

}  // namespace psphunt::cli
