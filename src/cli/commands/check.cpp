// `check`: the numbers of the command line and of a list, each with its dossier, or through the filter of --passing.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "arith/big.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/names.hpp"
#include "criteria/plain_tests.hpp"
#include "model/wording.hpp"
#include "primality/composites.hpp"
#include "primality/confirm.hpp"
#include "primality/flint.hpp"
#include "report/dossier/dossier_forms.hpp"
#include "report/output_file.hpp"
#include "request/lists/number_list.hpp"
#include "request/lists/row.hpp"
#include "request/requests.hpp"
#include "request/routine_file.hpp"
#include "request/values.hpp"
#include "tasks/verify/routine.hpp"

namespace psphunt::cli {
namespace {

using NumberSink = std::function<void(const ListedNumber&)>;

// The numbers on the command line, then those of the list. Whatever can be refused early is refused on construction.
class NumbersToCheck {
 public:
  explicit NumbersToCheck(const Settings& flags) {
    std::optional<std::string> path = flags[option::kListFile];
    if (const Setting* operands = flags.find(option::kNumbers)) {
      for (const Setting& operand : operands->each()) {
        if (operand.text == "-" && !path) {
          path = operand.text;
        } else {
          given_.push_back(listed_number(Settings::value_of(operand, option::kNumbers)));
        }
      }
    }
    if (!path && given_.empty()) {
      if (::isatty(STDIN_FILENO) != 0) throw InputError("a number is needed, or a list with --file");
      path.emplace("-");
    }
    if (path) {
      list_.emplace(open_lines(*path), ListOptions{flags[option::kColumn], flags[option::kLayout]}, notice);
      read_ahead();
    } else {
      flags.refuse("needs --file", option::kColumn, option::kLayout);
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
    file_ = open_input(path, option::kListFile.flag());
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
    return "the list has " + count_of(list_->bad_lines(), "bad line");
  }

  std::vector<ListedNumber> given_;
  InputFile file_;
  std::optional<NumberList> list_;
};

// It spares most other numbers a factorisation.
bool may_be_carmichael(const mpz_class& n) {
  return std::ranges::all_of(first_primes(5), [&](u64 base) { return power_mod(base, n, n) == base; });
}

// Prints the composites that pass, one a line and in the order given, working in batches.
class PassingFilter {
 public:
  // A routine takes the place of the inquiry's test.
  PassingFilter(const Inquiry& inquiry, const std::optional<Routine>& routine) : inquiry_(inquiry), routine_(routine) {}

  void add(const ListedNumber& number) {
    // The numbers of one row of a routine's table are tested together.
    const std::size_t batch_size = routine_ ? 1 << 20 : 4096;
    if (const u128* n = std::get_if<u128>(&number)) {
      batch_.push_back(*n);
      if (batch_.size() == batch_size) flush();
    } else if (const auto& large = std::get<mpz_class>(number);
               routine_ ? fools(*routine_, large) : is_large_pseudoprime(large)) {
      flush();
      write_results(large.get_str() + '\n');
    }
  }

  void flush() {
    if (routine_) {
      for (const u128 n : keep_composites_called_prime(batch_, *routine_)) report_unanswered(n, *routine_);
    } else {
      keep_pseudoprimes();
    }
    std::string lines;
    for (const u128 n : batch_) {
      if (high_word(n) == 0) {
        const fmt::format_int digits(low_word(n));
        lines.append(digits.data(), digits.size());
      } else {
        lines += to_string(n);
      }
      lines += '\n';
    }
    batch_.clear();
    write_results(lines);
  }

  // Numbers from 2^128 up that pass, and were left out as primes on the word of Baillie-PSW.
  [[nodiscard]] u64 probable_primes() const { return probable_primes_; }
  // Numbers for which the routine has no answer, or from 2^128 up that could not be told Carmichael or not within the
  // time limit. Only the first few of the routine's are named in a notice.
  [[nodiscard]] u64 undecided() const { return undecided_; }

 private:
  void keep_pseudoprimes() {
    const Criterion& criterion = inquiry_.criterion;
    const bool seeks_carmichael = criterion.test == Test::carmichael;
    if (seeks_carmichael) keep_passing(batch_, Test::fermat, {2});
    if (has_bases(criterion.test)) keep_passing(batch_, criterion.test, criterion.bases, criterion.zero_base);
    keep_composites(batch_);
    const std::optional<LucasCriterion>& lucas = criterion.lucas;
    std::erase_if(batch_, [&](u128 n) {
      return (seeks_carmichael && !confirm(criterion, n)) ||
             (lucas && (lucas_tests_passed_in_words(lucas->parameters, n) & bit_of(lucas->test)) == 0);
    });
  }

  // Counts those too, as they are left out without a proof.
  bool is_probable_prime(const mpz_class& n) {
    const bool passes = flint::passes_baillie_psw(n);
    if (passes) ++probable_primes_;
    return passes;
  }

  bool fools(const Routine& routine, const mpz_class& large) {
    const std::optional<bool> calls_prime = answer_of(routine, large).calls_prime;
    if (!calls_prime) report_unanswered(large, routine);
    return calls_prime.value_or(false) && !is_probable_prime(large);
  }

  bool is_large_pseudoprime(const mpz_class& n) {
    const Criterion& criterion = inquiry_.criterion;
    const bool seeks_carmichael = criterion.test == Test::carmichael;
    // Below this size a power costs less than the trial division.
    constexpr double kBitsWorthTrialDivision = 2000;
    if (bits_in(n) > kBitsWorthTrialDivision &&
        small_witness(n, seeks_carmichael ? Criterion{Test::strong, {2}} : criterion)) {
      return false;
    }
    if (seeks_carmichael ? !may_be_carmichael(n) : !passes_bases(criterion.test, n, criterion.bases)) return false;
    if (criterion.lucas && !passes_lucas(*criterion.lucas, n)) return false;
    if (is_probable_prime(n)) return false;
    if (!seeks_carmichael) return true;
    const std::optional<bool> is_carmichael = examine(n, inquiry_).carmichael;
    if (!is_carmichael) {
      ++undecided_;
      notice(abbreviated(n) + " is left out undecided: its factors need a longer --time-limit");
    }
    return is_carmichael.value_or(false);
  }

  void report_unanswered(const ListedNumber& number, const Routine& routine) {
    constexpr u64 kMostNamed = 3;
    if (++undecided_ > kMostNamed) return;
    const mpz_class n = value_of(number);
    notice(fmt::format("the routine has no answer for {}: {}", abbreviated(n), answer_of(routine, n).reason));
  }

  const Inquiry& inquiry_;
  const std::optional<Routine>& routine_;
  std::vector<u128> batch_;
  u64 probable_primes_ = 0;
  u64 undecided_ = 0;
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

}  // namespace

ExitCode run_check(const Settings& flags) {
  std::optional<Routine> routine;
  if (const auto path = flags[option::kRoutineFile]) routine = read_routine_file(*path, flags, caller_for_reading({}));
  const Inquiry inquiry = read_inquiry(flags);
  NumbersToCheck numbers(flags);
  if (flags.has(option::kPassing)) return print_passing(numbers, inquiry, routine);
  return print_dossiers(numbers, inquiry, routine, flags.has(option::kJson), flags.has(option::kExplain));
}

}  // namespace psphunt::cli
