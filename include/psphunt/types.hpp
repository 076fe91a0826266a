// The vocabulary of a search: what is asked, and what is found.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)
namespace psphunt {

using u64 = std::uint64_t;
__extension__ using u128 = unsigned __int128;

std::string to_string(u128 n);

// The first four are in order of strength: a number that passes one passes those before it. Stores hold these values.
// `none` goes with a Lucas test that stands alone. `even` is only for searches: n is even, and a^n ≡ a for each base.
enum class Test : std::uint8_t {
  fermat = 0,
  euler = 1,
  euler_jacobi = 2,
  strong = 3,
  carmichael = 4,
  none = 5,
  even = 6,
};

// The name on the command line, such as "euler-jacobi".
std::string_view name_of(Test test);
// Also knows "miller-rabin" and "solovay-strassen", in any letter case.
std::optional<Test> test_named(std::string_view name);

// What a base that is 0 mod n does. `fail` is the mathematics; `pass` is the rule of most is_prime routines.
enum class ZeroBase : std::uint8_t { fail = 0, pass = 1 };

// The tests on a Lucas sequence. Stores hold these values.
enum class LucasTest : std::uint8_t { lucas = 0, strong = 1, extra_strong = 2, almost_extra_strong = 3, frobenius = 4 };

// The name on the command line, such as "strong-lucas".
std::string_view name_of(LucasTest test);

// How P and Q are picked. Each rule but `fixed` tries a list of them until D = P² − 4Q has the symbol (D/n) = −1.
enum class LucasRule : std::uint8_t { fixed = 0, selfridge = 1, baillie = 2, odd_p = 3 };

// What a rule does at a symbol of 0, unless n divides that D.
enum class ZeroSymbol : std::uint8_t { reject = 0, skip = 1 };

struct LucasParameters {
  LucasRule rule = LucasRule::selfridge;
  // These three are 0 under a rule.
  std::int64_t p = 0;
  std::int64_t q = 0;
  int jacobi = 0;  // if it is 1 or −1, only an n with that (D/n) passes
  ZeroSymbol zero_symbol = ZeroSymbol::reject;

  bool operator==(const LucasParameters&) const = default;
};

struct LucasCriterion {
  LucasTest test = LucasTest::strong;
  LucasParameters parameters = {};

  bool operator==(const LucasCriterion&) const = default;
};

// Bases that depend on n, as in many is_prime routines: a hash of n names a row of a table. Copies share the rows.
class BaseTable {
 public:
  // The hash is a C expression in n, as in a routine file. Throws InputError.
  BaseTable(const std::string& hash, std::vector<std::vector<u64>> rows);

  [[nodiscard]] const std::string& hash() const;
  [[nodiscard]] const std::vector<std::vector<u64>>& rows() const;
  // Counted from 0. Nothing if the hash leaves the table, or for an n from 2^64 up.
  [[nodiscard]] std::optional<std::size_t> row_of(u128 n) const;

  bool operator==(const BaseTable& other) const;

 private:
  struct Contents;
  std::shared_ptr<const Contents> contents_;
};

// Which composites are pseudoprimes.
struct Criterion {
  Test test = Test::strong;
  std::vector<u64> bases;  // ascending, distinct, each at least 2; none for carmichael or Test::none
  ZeroBase zero_base = ZeroBase::fail;
  u64 trial_limit = 0;                                 // a number with a prime factor up to this is no pseudoprime
  u64 fewest_factors = 0;                              // nor is one with fewer prime factors, counted with repeats,
  u64 most_factors = std::numeric_limits<u64>::max();  // or with more
  std::optional<LucasCriterion> lucas = std::nullopt;  // n must pass this as well
  // n must pass `test` for the bases of its row too, and fails if it has none. `bases` may then be empty.
  std::optional<BaseTable> table = std::nullopt;

  bool operator==(const Criterion&) const = default;
};

// Both ends are included.
struct Range {
  u128 from = 1;
  u128 to = 1;

  [[nodiscard]] bool contains(u128 n) const { return from <= n && n <= to; }
  bool operator==(const Range&) const = default;
};

struct Pseudoprime {
  u128 n = 0;
  std::vector<u128> factors;      // proved primes, ascending, with repeats
  std::uint8_t passed = 0;        // bit t: n passes Test t for all of the bases; of a carmichael search, only that bit
  std::uint8_t passed_lucas = 0;  // bit t: n passes LucasTest t with the parameters of the search, if it has any

  [[nodiscard]] bool passes(LucasTest test) const { return ((passed_lucas >> static_cast<unsigned>(test)) & 1U) != 0; }
  [[nodiscard]] bool passes(Test test) const { return ((passed >> static_cast<unsigned>(test)) & 1U) != 0; }
  bool operator==(const Pseudoprime&) const = default;
};

// The request is wrong, and nothing was written. Any other exception is a failure of the run.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  InputError(const std::string& origin, const std::string& cause, const char* separator = ": ")
      : std::runtime_error(origin + separator + cause), origin_length_(origin.size()) {}

  // Where the fault lies, such as "--to" or "routine.toml, line 4"; empty if it is in no one place. what() begins so.
  [[nodiscard]] std::string_view origin() const { return {what(), origin_length_}; }

 private:
  std::size_t origin_length_ = 0;
};

}  // namespace psphunt
#pragma GCC visibility pop
