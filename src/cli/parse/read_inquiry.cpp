#include "cli/parse/read_inquiry.hpp"

#include <fmt/format.h>

#include <random>

#include "cli/parse/parse_bases.hpp"
#include "cli/parse/parse_duration.hpp"
#include "cli/parse/parse_number.hpp"
#include "cli/parse/read_test.hpp"
#include "cli/parse/search_request.hpp"
#include "cli/parse/typed_text.hpp"
#include "criteria/names.hpp"

namespace psphunt::cli {
namespace {

// As a search would read them, but with base 2 by default. Since a dossier shows every Lucas test, their options need
// no --test that names one.
void read_inquired_tests(const Arguments& arguments, Inquiry& inquiry) {
  std::vector<Option> options = lucas_options();
  options.push_back(test_option());
  const Settings settings = flags_of(arguments, options);
  const NamedTest test = read_test(settings);
  const bool asks_lucas = test.whole.lucas || arguments.has("--passing");
  Arguments question;
  for (const auto& [name, setting] : settings) {
    if (asks_lucas || name == "--test") question.add(name, setting.text);
  }
  if (test.needs_bases()) question.add("--bases", "2");
  for (const char* name : {"--bases", "--zero-base"}) {
    if (const auto text = arguments.value(name)) question.add(name, *text);
  }
  inquiry.criterion = read_search(question, {ZeroBase::fail, 1}).request.criterion;

  const LucasCriterion lucas = read_lucas(test.whole.lucas ? test : parse_test("lucas", "--test"), settings).value();
  const bool is_shared = test.is_fibonacci || arguments.has("--lucas");
  inquiry.zero_symbol = lucas.parameters.zero_symbol;
  inquiry.lucas_parameters =
      parameters_by_test(is_shared ? std::optional(lucas.parameters) : std::nullopt, inquiry.zero_symbol);
  inquiry.lucas_parameters.at(static_cast<std::size_t>(lucas.test)) = lucas.parameters;
}

}  // namespace

Inquiry read_inquiry(const Arguments& arguments) {
  Inquiry inquiry;
  read_inquired_tests(arguments, inquiry);
  if (const auto bases = arguments.value("--bases")) inquiry.bases_as_typed = parse_bases_as_typed(*bases);
  inquiry.miller = arguments.has("--miller");
  inquiry.baillie_psw = arguments.has("--baillie-psw");
  if (const auto limit = arguments.value("--time-limit")) inquiry.time_limit = parse_duration(*limit, "--time-limit");
  const auto seed = arguments.value("--seed");
  if (const auto rounds = arguments.value("--rounds")) {
    inquiry.rounds = parse_u64(*rounds, "--rounds");
    if (inquiry.rounds < 1 || inquiry.rounds > kMaxBases) {
      throw InputError(fmt::format("--rounds: {} is not from 1 to {}", in_quotes(*rounds), kMaxBases));
    }
    if (inquiry.criterion.bases.empty())
      throw InputError(fmt::format("--rounds: the {} test has no bases", test_name_of(inquiry.criterion)));
    inquiry.seed = seed ? parse_u64(*seed, "--seed") : std::random_device()();
  } else if (seed) {
    throw InputError("--seed needs --rounds");
  }
  for (const char* other : {"--json", "--explain", "--rounds", "--miller", "--baillie-psw"}) {
    if (arguments.has("--passing") && arguments.has(other)) {
      throw InputError(fmt::format("--passing prints only numbers, so it does not go with {}", other));
    }
  }
  return inquiry;
}

}  // namespace psphunt::cli
