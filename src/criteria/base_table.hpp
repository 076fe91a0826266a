// What the program knows of a BaseTable beyond its public face, and the hash by which an is_prime routine picks a row
// of its table: a C expression in n, on unsigned 64-bit words.
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "arith/integer.hpp"

namespace psphunt {

inline constexpr std::size_t kMostTableRows = 1 << 20;
inline constexpr std::size_t kMostBasesInRow = 16;

// All that is asked of a number in this row, as a criterion without a table.
Criterion criterion_of_row(const Criterion& criterion, std::size_t row);

// What is asked of every number, whatever its row. Nothing if the table is the whole test.
std::optional<Criterion> without_table(const Criterion& criterion);

// Tells tables apart in a message.
u64 checksum_of(const BaseTable& table);

// One operation of a hash, on the results of earlier steps. C's other operators are spelt with these.
struct HashStep {
  enum class Operation : std::uint8_t {
    number,
    constant,
    add,
    subtract,
    multiply,
    divide,
    remainder,
    shift_left,
    shift_right,
    bit_and,
    bit_or,
    bit_xor,
    less,
    equal,
    choose,  // condition ? left : right
  };

  Operation operation = Operation::number;
  u32 left = 0;
  u32 right = 0;
  u32 condition = 0;
  u64 constant = 0;
};

// For an operation on two words. Where C gives no value, this gives some value.
[[gnu::always_inline]] inline u64 result_of(HashStep::Operation operation, u64 a, u64 b) {
  using Operation = HashStep::Operation;
  switch (operation) {
    case Operation::add:
      return a + b;
    case Operation::subtract:
      return a - b;
    case Operation::multiply:
      return a * b;
    case Operation::divide:
      return b == 0 ? 0 : a / b;
    case Operation::remainder:
      return b == 0 ? 0 : a % b;
    case Operation::shift_left:
      return a << b % 64;
    case Operation::shift_right:
      return a >> b % 64;
    case Operation::bit_and:
      return a & b;
    case Operation::bit_or:
      return a | b;
    case Operation::bit_xor:
      return a ^ b;
    case Operation::less:
      return a < b ? 1 : 0;
    case Operation::equal:
      return a == b ? 1 : 0;
    case Operation::number:
    case Operation::constant:
    case Operation::choose:
      break;
  }
  throw std::logic_error("this step has not two operands");
}

// Both ends are included.
struct WordInterval {
  u64 least = 0;
  u64 most = kMaxU64;
};

class Hash {
 public:
  static constexpr std::size_t kMostSteps = 256;

  // Throws InputError, which names the place of the mistake.
  explicit Hash(std::string_view text);

  // Nothing where C gives no value: after a division by 0, or a shift by 64 or more.
  [[nodiscard]] std::optional<u64> of(u64 n) const;
  // Every n of the interval has a value, and it lies within these bounds. Nothing if that is not evident.
  [[nodiscard]] std::optional<WordInterval> bounds(WordInterval numbers) const;

  // The last one is the result.
  [[nodiscard]] const std::vector<HashStep>& steps() const { return steps_; }

 private:
  std::vector<HashStep> steps_;
};

// Whether a hash keeps within a table.
struct HashReach {
  bool is_settled = true;    // else there were too many numbers to try
  std::optional<u64> stray;  // the least n that has no row
};

// For the odd n of the interval that `meets_table`. It takes about a second at most.
HashReach reach_of(const Hash& hash, u64 rows, WordInterval numbers, const std::function<bool(u64)>& meets_table);

}  // namespace psphunt
