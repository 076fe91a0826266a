#include "cli/parse/read_test.hpp"

#include <fmt/format.h>

#include "cli/parse/parse_number.hpp"
#include "cli/parse/typed_text.hpp"
#include "criteria/lucas_rules.hpp"
#include "criteria/test_kinds.hpp"

namespace psphunt::cli {
namespace {

constexpr LucasParameters kFibonacci = {LucasRule::fixed, 1, -1};

NamedTest parse_single_test(std::string_view text, std::string_view what) {
  const std::string name = lower_case(trimmed(text));
  if (name == "baillie-psw") return {name, {Test::strong, LucasTest::strong}, {2}};
  if (name == "fibonacci") return {name, {Test::none, LucasTest::lucas}, {}, true};
  if (const std::optional<WholeTest> whole = whole_test_named(name)) return {name_of(*whole), *whole};
  throw InputError(
      fmt::format("{}: {} is not one of fermat, euler, euler-jacobi, strong, carmichael, lucas, strong-lucas, "
                  "extra-strong-lucas, almost-extra-strong-lucas, frobenius, fibonacci, baillie-psw",
                  what, in_quotes(text)));
}

LucasParameters parse_sequence(const Setting& setting) {
  const std::string_view text = trimmed(setting.text);
  if (const std::optional<LucasRule> rule = lucas_rule_named(text)) return {*rule};
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos || comma != text.rfind(',')) {
    refuse_setting(setting, "selfridge, baillie, odd-p, or P,Q such as 1,-1");
  }
  return {LucasRule::fixed, parse_i64(text.substr(0, comma), setting.origin),
          parse_i64(text.substr(comma + 1), setting.origin)};
}

int parse_symbol(const Setting& setting) {
  const i64 symbol = parse_i64(setting.text, setting.origin);
  if (symbol != 1 && symbol != -1) refuse_setting(setting, "1 or -1");
  return static_cast<int>(symbol);
}

LucasParameters default_parameters(const NamedTest& test, LucasTest lucas,
                                   const std::optional<LucasParameters>& stored) {
  if (test.is_fibonacci) return kFibonacci;
  const bool takes_stored = stored && test.bases.empty() && flaw_of({lucas, *stored}).empty();
  return takes_stored ? *stored : traits_of(lucas).usual_parameters;
}

}  // namespace

Option test_option() {
  return {
      "--test", "T",
      "fermat, euler, euler-jacobi (solovay-strassen), strong (miller-rabin; default), carmichael; lucas, "
      "strong-lucas, extra-strong-lucas, almost-extra-strong-lucas, frobenius, fibonacci; a test with bases joined to "
      "a Lucas test, as in fermat+lucas; or baillie-psw"};
}

NamedTest parse_test(std::string_view text, std::string_view what) {
  const std::size_t plus = text.find('+');
  NamedTest first = parse_single_test(text.substr(0, plus), what);
  if (plus == std::string_view::npos) return first;
  NamedTest second = parse_test(text.substr(plus + 1), what);
  if (first.whole.lucas) std::swap(first, second);
  if (!has_bases(first.whole.test) || first.whole.lucas || second.whole.test != Test::none) {
    throw InputError(fmt::format("{}: {} does not join one test with bases to one Lucas test, as fermat+lucas does",
                                 what, in_quotes(text)));
  }
  return {first.name + "+" + second.name, {first.whole.test, second.whole.lucas}, {}, second.is_fibonacci};
}

NamedTest read_test(const Settings& settings) {
  const Setting* test = find_setting(settings, "--test");
  return test != nullptr ? parse_test(test->text, test->origin) : NamedTest{};
}

std::vector<Option> lucas_options() {
  return {
      {"--lucas", "RULE|P,Q", "How a Lucas test gets P and Q: selfridge, baillie, odd-p, or fixed ones such as 1,-1"},
      {"--jacobi", "1|-1", "With fixed P and Q, only the n with this symbol (D/n) pass"},
      {"--zero-symbol", "reject|skip", "What a rule does at a D with (D/n) = 0; reject by default"}};
}

void refuse_lucas_settings(const Settings& settings) {
  for (const Option& option : lucas_options()) {
    if (const Setting* setting = find_setting(settings, option.name))
      throw InputError(setting->origin + " needs a Lucas test, as in --test lucas or --test strong+lucas");
  }
}

std::optional<LucasCriterion> read_lucas(const NamedTest& test, const Settings& settings,
                                         const std::optional<LucasParameters>& stored) {
  if (!test.whole.lucas) {
    refuse_lucas_settings(settings);
    return std::nullopt;
  }
  LucasCriterion lucas{*test.whole.lucas, default_parameters(test, *test.whole.lucas, stored)};
  // The defaults are sound, so a flaw is the fault of the setting that was read last.
  const auto read = [&](const std::string& name, auto& parameter, const auto& parse) {
    const Setting* setting = find_setting(settings, name);
    if (setting == nullptr) return;
    parameter = parse(*setting);
    if (const std::string_view flaw = flaw_of(lucas); !flaw.empty())
      throw InputError(fmt::format("{}: {}", setting->origin, flaw));
  };
  read("--lucas", lucas.parameters, [&](const Setting& setting) {
    const LucasParameters parameters = parse_sequence(setting);
    if (test.is_fibonacci && parameters != kFibonacci) refuse_setting(setting, "1,-1, which fibonacci stands for");
    return parameters;
  });
  read("--jacobi", lucas.parameters.jacobi, parse_symbol);
  read("--zero-symbol", lucas.parameters.zero_symbol, [](const Setting& setting) {
    return static_cast<ZeroSymbol>(chosen_word(setting, {"reject", "skip"}));
  });
  return lucas;
}

void drop_overridden_test_settings(const Settings& flags, Settings& file) {
  std::optional<LucasParameters> sequence;
  if (const Setting* lucas = find_setting(flags, "--lucas")) sequence = parse_sequence(*lucas);
  if (flags.contains("--test")) {
    const NamedTest test = read_test(flags);
    if (!test.needs_bases()) file.erase("--bases");
    if (!test.whole.lucas) {
      for (const Option& option : lucas_options()) file.erase(option.name);
    }
    if (test.is_fibonacci) sequence = kFibonacci;
  }
  if (!sequence) return;
  file.erase("--lucas");
  file.erase(sequence->rule == LucasRule::fixed ? "--zero-symbol" : "--jacobi");
}

}  // namespace psphunt::cli
