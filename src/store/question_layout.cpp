// A criterion as attributes of the root and of /conditions. A condition that this build does not know is refused.
#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "store/h5/column.hpp"
#include "store/layout.hpp"

namespace psphunt {
namespace {

constexpr const char* kConditionsGroup = "conditions";
// What a store keeps is saved among the conditions, since earlier releases refuse a store for an unknown condition.
constexpr const char* kKeepAttribute = "keep";

[[noreturn]] void refuse_unknown(std::string_view what) {
  throw InputError(fmt::format("the store's question has {}, which only a later psphunt knows", what));
}

void write_lucas_parameters(const h5::Group& conditions, const LucasParameters& parameters) {
  conditions.set_text("lucas", sequence_name_of(parameters));
  if (parameters.jacobi != 0) conditions.set_text("jacobi", std::to_string(parameters.jacobi));
  if (parameters.zero_symbol == ZeroSymbol::skip) conditions.set_text("zero_symbol", name_of(parameters.zero_symbol));
}

i64 stored_integer(std::string_view digits, const std::string& what) {
  i64 value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (error != std::errc() || end != digits.end()) refuse_unknown(what);
  return value;
}

LucasParameters read_lucas_parameters(const h5::Group& conditions) {
  const std::string sequence = conditions.text("lucas");
  LucasParameters parameters{lucas_rule_named(sequence).value_or(LucasRule::fixed)};
  if (parameters.rule == LucasRule::fixed) {
    const std::string what = "the Lucas parameters " + sequence;
    const std::size_t comma = sequence.find(',');
    if (comma == std::string::npos) refuse_unknown(what);
    parameters.p = stored_integer(sequence.substr(0, comma), what);
    parameters.q = stored_integer(sequence.substr(comma + 1), what);
  }
  if (conditions.has_attribute("jacobi")) {
    const std::string symbol = conditions.text("jacobi");
    if (symbol != "1" && symbol != "-1") refuse_unknown("the symbol " + symbol);
    parameters.jacobi = symbol == "1" ? 1 : -1;
  }
  if (conditions.has_attribute("zero_symbol"))
    parameters.zero_symbol = choice_named<ZeroSymbol>(conditions.text("zero_symbol"));
  return parameters;
}

// The rows stand in one column, each ended by a 0.
void write_table(const h5::Group& conditions, const BaseTable& table) {
  conditions.set_text("hash", table.hash());
  std::vector<u64> words;
  for (const std::vector<u64>& row : table.rows()) {
    words.insert(words.end(), row.begin(), row.end());
    words.push_back(0);
  }
  h5::write_column(conditions, "table", words);
}

BaseTable read_table(const h5::Group& conditions) {
  std::vector<std::vector<u64>> rows;
  std::vector<u64> row;
  for (const u64 word : h5::read_column<u64>(conditions, "table")) {
    word == 0 ? rows.push_back(std::exchange(row, {})) : row.push_back(word);
  }
  require_sound(row.empty(), "the last row of its table has no end");
  return {conditions.text("hash"), std::move(rows)};
}

}  // namespace

void write_question(const h5::Group& root, const Criterion& criterion, Keep keep) {
  root.set_text("test", test_name_of(criterion));
  h5::write_column(root, "bases", criterion.bases);
  root.set_text("zero_base", name_of(criterion.zero_base));
  root.set_number("trial_limit", criterion.trial_limit);
  // A condition is written only if it is set, so that a psphunt which lacks it still reads all other stores.
  const h5::Group conditions = root.create(kConditionsGroup);
  const Criterion unlimited;
  if (criterion.fewest_factors != unlimited.fewest_factors)
    conditions.set_number("fewest_factors", criterion.fewest_factors);
  if (criterion.most_factors != unlimited.most_factors) conditions.set_number("most_factors", criterion.most_factors);
  if (criterion.lucas) write_lucas_parameters(conditions, criterion.lucas->parameters);
  if (criterion.table) write_table(conditions, *criterion.table);
  if (keep != Keep::records) conditions.set_text(kKeepAttribute, name_of(keep));
}

Criterion read_question(const h5::Group& root) {
  const std::optional<WholeTest> test = whole_test_named(root.text("test"));
  if (!test) refuse_unknown("the test " + root.text("test"));
  Criterion criterion{.test = test->test,
                      .bases = h5::read_column<u64>(root, "bases"),
                      .zero_base = choice_named<ZeroBase>(root.text("zero_base")),
                      .trial_limit = root.number<u64>("trial_limit")};
  if (!test->lucas && !root.has(kConditionsGroup)) return criterion;
  const h5::Group conditions = root.open(kConditionsGroup);
  if (test->lucas) criterion.lucas = {*test->lucas, read_lucas_parameters(conditions)};
  for (const std::string& name : conditions.attribute_names()) {
    if (name == "fewest_factors") {
      criterion.fewest_factors = conditions.number<u64>(name.c_str());
    } else if (name == "most_factors") {
      criterion.most_factors = conditions.number<u64>(name.c_str());
    } else if (name == "hash") {
      criterion.table = read_table(conditions);
    } else if (name != kKeepAttribute &&
               (!test->lucas || (name != "lucas" && name != "jacobi" && name != "zero_symbol"))) {
      refuse_unknown("the condition " + name);
    }
  }
  return criterion;
}

Keep read_keep(const h5::Group& root) {
  if (!root.has(kConditionsGroup)) return Keep::records;
  const h5::Group conditions = root.open(kConditionsGroup);
  if (!conditions.has_attribute(kKeepAttribute)) return Keep::records;
  const std::string kept = conditions.text(kKeepAttribute);
  if (kept != name_of(Keep::counts)) refuse_unknown("--keep " + kept);
  return Keep::counts;
}

}  // namespace psphunt
