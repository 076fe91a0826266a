// The sieve engine for a hashed table. Its cost is linear in the range, and grows only slowly with the table.
#include <algorithm>
#include <mutex>
#include <numeric>
#include <primesieve.hpp>

#include "arith/modular.hpp"
#include "arith/montgomery.hpp"
#include "criteria/test_kinds.hpp"
#include "engine/searches.hpp"
#include "engine/table/lane_sieve.hpp"
#include "engine/tuning.hpp"
#include "model/stop.hpp"
#include "primality/factor.hpp"

namespace psphunt {
namespace {

u32 primitive_root(u32 odd_prime) {
  const Montgomery<u64> residues(odd_prime);
  const std::vector<u128> factors = prime_factors(odd_prime - 1);
  for (u32 root = 2;; ++root) {
    const auto is_power = [&](u128 ell) { return residues.power_is_one(root, (odd_prime - 1) / low_word(ell)); };
    if (std::ranges::none_of(factors, is_power)) return root;
  }
}

// F1 for a whole table at once. Let g be a primitive root mod the prime q, and a = g^k. Then a^(n−1) ≡ 1 (mod q) just
// if k·(n − 1) ≡ 0 (mod q − 1). For a row with several bases, the gcd of their k serves them all.
//
// This gives the k of each row, for a prime below 2^16. A base that the prime divides is left out, which only allows
// more numbers. One more entry, 0, follows for the numbers that have no row.
std::vector<std::uint16_t> logarithms_by_row(const BaseTable& table, u32 prime) {
  const SmallModulus modulus(prime);
  std::vector<std::uint16_t> logarithm(prime);
  // Half-way through the powers comes −1.
  const u32 half = (prime - 1) / 2;
  const u32 root = prime > 2 ? primitive_root(prime) : 1;
  for (u32 k = 0, power = 1; k < half; ++k, power = modulus.of_short(power * root)) {
    logarithm[power] = static_cast<std::uint16_t>(k);
    logarithm[prime - power] = static_cast<std::uint16_t>(k + half);
  }
  std::vector<std::uint16_t> by_row;
  for (const std::vector<u64>& row : table.rows()) {
    std::uint16_t k = 0;
    for (const u64 base : row) k = std::gcd(k, logarithm[modulus.of(base)]);
    by_row.push_back(k);
  }
  by_row.push_back(0);
  return by_row;
}

class TableSieve final : public Engine {
 public:
  TableSieve(const Job& job, const PowerKernel& kernel)
      : range_(job.range),
        kernel_(kernel),
        rows_(job.criterion.table->rows().size()),
        setup_{job.criterion, Hash(job.criterion.table->hash())} {
    constexpr u64 kMostSieveLimit = 1 << 22;
    constexpr u64 kMostOrderLimit = (1 << 16) - 1;
    // A power costs less than a lookup that misses the second cache. About a tenth of the numbers up to the limit are
    // prime, and their logarithms must not outweigh the sieving.
    constexpr u64 kEntriesInCache = 1 << 17;
    const u64 affordable = std::min({10 * kEntriesInCache / rows_ + 100, 4 * square_root(width()), kMostOrderLimit});
    TuningText tuning(job.tuning);
    sieve_limit_ =
        tuning.take_number("limit", 0, kMostSieveLimit).value_or(std::min(square_root(range_.to), kMostSieveLimit));
    order_limit_ = std::min(tuning.take_number("table", 0, kMostOrderLimit).value_or(affordable), sieve_limit_);
    tuning.finish();
    setup_.reaches_root = sieve_limit_ >= square_root(range_.to);
    trial_limit_ = std::max<u64>(job.criterion.trial_limit, admits_even_numbers(job.criterion.test) ? 0 : 2);
    for (const u32 prime : {2, 3, 5, 7}) {
      if (prime > trial_limit_) break;
      setup_.wheel *= prime;
      listed_share_ *= (prime - 1.0) / prime;
    }
  }

  [[nodiscard]] u32 algorithm_version() const override { return 1; }

  [[nodiscard]] u64 unit_count() const override { return low_word((width() - 1) / kUnitWidth) + 1; }
  [[nodiscard]] Unit unit(u64 id) const override {
    const Range interval = slice_of(range_, id, unit_count()).value();
    return {id, interval.from, interval.to};
  }

  [[nodiscard]] double total_seconds() const override {
    // Seconds for each number that the wheel leaves. Sieving primes without orders leave more candidates, and a sieve
    // that stops short of the root leaves every prime as a candidate.
    constexpr double kWithOrders = 5e-9;
    constexpr double kWithoutOrders = 15e-9;
    constexpr double kWithoutRoot = 3e-6;
    const double each = !setup_.reaches_root               ? kWithoutRoot
                        : 64 * order_limit_ < sieve_limit_ ? kWithoutOrders
                                                           : kWithOrders;
    return each * listed_share_ * static_cast<double>(width());
  }
  [[nodiscard]] double memory_bytes(unsigned threads) const override {
    return 0.25 * static_cast<double>(order_limit_ * rows_) + 20e6 +
           threads * (50e6 + 160.0 * static_cast<double>(rows_));
  }

  [[nodiscard]] std::optional<UnitResult> search(const Unit& unit, const StopFlag& stop) const override {
    std::call_once(listed_, [&] { list_primes(stop); });
    const std::optional<Range> window = slice_of({unit.first, unit.last}, unit.part, unit.parts);
    return window ? lanes::sieve_window(setup_, *window, kernel_, stop) : UnitResult{};
  }

 private:
  static constexpr u64 kUnitWidth = 1 << 27;

  [[nodiscard]] u128 width() const { return range_.to - range_.from + 1; }

  // Throws Stopped, and then the next unit begins anew.
  void list_primes(const StopFlag& stop) const {
    std::vector<u32> primes;
    primesieve::generate_primes(sieve_limit_, &primes);
    std::erase_if(primes, [&](u32 prime) { return setup_.wheel % prime == 0; });
    setup_.primes.clear();
    setup_.logarithms.clear();
    setup_.logarithms.reserve((std::ranges::upper_bound(primes, order_limit_) - primes.begin()) * (rows_ + 1));
    for (const u32 prime : primes) {
      throw_if_stopped(stop);
      lanes::LanePrime& entry = setup_.primes.emplace_back(prime, setup_.wheel);
      if (prime <= trial_limit_ || prime > order_limit_) continue;
      const std::vector<std::uint16_t> own = logarithms_by_row(*setup_.criterion.table, prime);
      entry.logarithms = {setup_.logarithms.insert(setup_.logarithms.end(), own.begin(), own.end()), own.size()};
    }
  }

  Range range_;
  const PowerKernel& kernel_;
  u64 rows_;
  u64 sieve_limit_ = 0;
  u64 order_limit_ = 0;
  u64 trial_limit_ = 0;
  double listed_share_ = 1;
  mutable std::once_flag listed_;
  mutable lanes::Setup setup_;
};

}  // namespace

std::unique_ptr<Engine> make_table_sieve(const Job& job, const PowerKernel& kernel) {
  return std::make_unique<TableSieve>(job, kernel);
}

}  // namespace psphunt
