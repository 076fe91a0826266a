// Finds the row of a number by its hash, and bounds the hash on an interval, to show that each number has a row.
#include "criteria/base_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "arith/digest.hpp"
#include "criteria/conditions.hpp"

namespace psphunt {
namespace {

using Operation = HashStep::Operation;

bool is_defined_for(Operation operation, WordInterval right) {
  if (operation == Operation::divide || operation == Operation::remainder) return right.least > 0;
  return (operation != Operation::shift_left && operation != Operation::shift_right) || right.most < 64;
}

// The low words of the numbers from `least` to `most`. They ascend too, unless they wrap round.
WordInterval low_words(u128 least, u128 most) {
  return high_word(least) == high_word(most) ? WordInterval{low_word(least), low_word(most)} : WordInterval{};
}

WordInterval remainder_bounds(WordInterval a, WordInterval modulus) {
  const u64 m = modulus.most;
  if (modulus.least == m && a.least / m == a.most / m) return {a.least % m, a.most % m};
  return {0, std::min(a.most, m - 1)};
}

// Bounds on result_of(), for all operands within these.
WordInterval bounds_of(Operation operation, WordInterval a, WordInterval b) {
  if (a.least == a.most && b.least == b.most) {
    const u64 result = result_of(operation, a.least, b.least);
    return {result, result};
  }
  switch (operation) {
    case Operation::add:
      return low_words(u128{a.least} + b.least, u128{a.most} + b.most);
    case Operation::subtract:
      return low_words(from_words(1, a.least) - b.most, from_words(1, a.most) - b.least);
    case Operation::multiply:
      return low_words(u128{a.least} * b.least, u128{a.most} * b.most);
    case Operation::divide:
      return {a.least / b.most, a.most / b.least};
    case Operation::remainder:
      return remainder_bounds(a, b);
    case Operation::shift_left:
      return low_words(u128{a.least} << b.least, u128{a.most} << b.most);
    case Operation::shift_right:
      return {a.least >> b.most, a.most >> b.least};
    case Operation::bit_and:
      if (b.least == b.most && std::has_single_bit(b.most + 1)) return remainder_bounds(a, {b.most + 1, b.most + 1});
      return {0, std::min(a.most, b.most)};
    case Operation::bit_or:
    case Operation::bit_xor:
      return {0, low_word((u128{1} << bit_length(a.most | b.most)) - 1)};
    case Operation::less:
      return {a.most < b.least ? 1U : 0U, a.least < b.most ? 1U : 0U};
    case Operation::equal:
      return {0, a.least <= b.most && b.least <= a.most ? 1U : 0U};
    case Operation::number:
    case Operation::constant:
    case Operation::choose:
      break;
  }
  throw std::logic_error("this step has not two operands");
}

std::optional<WordInterval> bounds_of_choice(WordInterval condition, std::optional<WordInterval> yes,
                                             std::optional<WordInterval> no) {
  if (condition.least > 0) return yes;
  if (condition.most == 0) return no;
  if (!yes || !no) return std::nullopt;
  return WordInterval{std::min(yes->least, no->least), std::max(yes->most, no->most)};
}

}  // namespace

// A step without a value spoils only the steps that use it, since C skips the branch that is not taken.
std::optional<u64> Hash::of(u64 n) const {
  std::array<u64, kMostSteps> value;
  std::array<bool, kMostSteps> has_value;
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    const auto [operation, left, right, condition, constant] = steps_[i];
    if (operation == Operation::number || operation == Operation::constant) {
      has_value[i] = true;
      value[i] = operation == Operation::number ? n : constant;
    } else if (operation == Operation::choose) {
      const u32 taken = value[condition] != 0 ? left : right;
      has_value[i] = has_value[condition] && has_value[taken];
      value[i] = value[taken];
    } else {
      has_value[i] = has_value[left] && has_value[right] && is_defined_for(operation, {value[right], value[right]});
      value[i] = result_of(operation, value[left], value[right]);
    }
  }
  const std::size_t last = steps_.size() - 1;
  return has_value[last] ? std::optional(value[last]) : std::nullopt;
}

std::optional<WordInterval> Hash::bounds(WordInterval numbers) const {
  std::vector<std::optional<WordInterval>> value(steps_.size());
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    const auto [operation, left, right, condition, constant] = steps_[i];
    if (operation == Operation::number || operation == Operation::constant) {
      value[i] = operation == Operation::number ? numbers : WordInterval{constant, constant};
    } else if (operation == Operation::choose) {
      if (value[condition]) value[i] = bounds_of_choice(*value[condition], value[left], value[right]);
    } else if (value[left] && value[right] && is_defined_for(operation, *value[right])) {
      value[i] = bounds_of(operation, *value[left], *value[right]);
    }
  }
  return value.back();
}

// An interval whose bounds do not settle it is halved, and a short one is tried number by number.
HashReach reach_of(const Hash& hash, u64 rows, WordInterval numbers, const std::function<bool(u64)>& meets_table) {
  constexpr u64 kShortInterval = 256;
  constexpr u64 kMostStepsInAll = u64{1} << 28;
  std::vector<WordInterval> open = {numbers};  // the lowest last
  for (u64 tries = 0; !open.empty(); ++tries) {
    if (tries * hash.steps().size() > kMostStepsInAll) return {false, std::nullopt};
    const auto [least, most] = open.back();
    open.pop_back();
    if (const auto bounds = hash.bounds({least, most}); bounds && bounds->most < rows) continue;
    if (most - least > kShortInterval) {
      const u64 middle = least + (most - least) / 2;
      open.push_back({middle + 1, most});
      open.push_back({least, middle});
      continue;
    }
    for (u128 n = least | 1U; n <= most; n += 2, ++tries) {
      if (hash.of(low_word(n)).value_or(rows) < rows) continue;
      if (meets_table(low_word(n))) return {true, low_word(n)};
      ++tries;
    }
  }
  return {};
}

struct BaseTable::Contents {
  std::string text;
  Hash hash;
  std::vector<std::vector<u64>> rows;
};

BaseTable::BaseTable(const std::string& hash, std::vector<std::vector<u64>> rows) {
  if (rows.empty() || rows.size() > kMostTableRows)
    throw InputError(fmt::format("a table has from 1 to {} rows", kMostTableRows));
  for (const std::vector<u64>& row : rows) {
    if (row.empty() || row.size() > kMostBasesInRow)
      throw InputError(fmt::format("a row of a table has from 1 to {} bases", kMostBasesInRow));
    if (std::ranges::min(row) < 2) throw InputError("a base is at least 2");
  }
  contents_ = std::make_shared<const Contents>(Contents{hash, Hash(hash), std::move(rows)});
}

const std::string& BaseTable::hash() const { return contents_->text; }

const std::vector<std::vector<u64>>& BaseTable::rows() const { return contents_->rows; }

std::optional<std::size_t> BaseTable::row_of(u128 n) const {
  const std::optional<u64> row = high_word(n) == 0 ? contents_->hash.of(low_word(n)) : std::nullopt;
  return row && *row < rows().size() ? row : std::nullopt;
}

bool BaseTable::operator==(const BaseTable& other) const {
  return contents_ == other.contents_ || (hash() == other.hash() && rows() == other.rows());
}

Criterion criterion_of_row(const Criterion& criterion, std::size_t row) {
  Criterion own = criterion;
  const std::optional<BaseTable> table = std::exchange(own.table, std::optional<BaseTable>());
  for (const u64 base : table.value().rows().at(row)) own.bases.push_back(base);
  return checked(std::move(own));
}

std::optional<Criterion> without_table(const Criterion& criterion) {
  if (!criterion.table) return criterion;
  if (criterion.bases.empty() && !criterion.lucas) return std::nullopt;
  Criterion common = criterion;
  common.table.reset();
  if (common.bases.empty()) {
    common.test = Test::none;
    common.zero_base = ZeroBase::fail;
  }
  return common;
}

u64 checksum_of(const BaseTable& table) {
  Digest digest;
  u64 place = 0;
  for (const unsigned char letter : table.hash()) digest.add(place++, letter);
  for (const std::vector<u64>& row : table.rows()) {
    ++place;
    for (const u64 base : row) digest.add(place, base);
  }
  return digest.value();
}

}  // namespace psphunt
