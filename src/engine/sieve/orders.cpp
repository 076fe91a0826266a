// Tabulates the classes of a Lucas test, and finds each order or rank by dividing the primes out of q ∓ 1.
#include "engine/sieve/orders.hpp"

#include <cassert>
#include <cstdlib>
#include <numeric>
#include <primesieve.hpp>
#include <span>

#include "arith/montgomery.hpp"
#include "criteria/conditions.hpp"

namespace psphunt::sieve {
namespace {

bool has_only_primes_of(u64 wheel, u64 n) {
  while (std::gcd(n, wheel) != 1) n /= std::gcd(n, wheel);
  return n == 1;
}

// Fewer bases only let more numbers through, and further bases hardly ever raise an order.
constexpr std::size_t kMostSievingBases = 32;

bool all_powers_are_one(std::span<const u64> bases, u64 exponent, const Montgomery<u64>& ring) {
  return std::ranges::all_of(bases, [&](u64 base) { return ring.power_is_one(base, exponent); });
}

// The least divisor of `multiple` that is_period(). Requires that `primes` holds all primes up to its square root.
template <typename IsPeriod>
u32 least_period(u32 multiple, std::span<const u32> primes, IsPeriod is_period) {
  u32 order = multiple;
  const auto divide_out = [&](u32 factor) {
    while (order % factor == 0 && is_period(order / factor)) order /= factor;
  };
  u32 rest = multiple;
  for (const u32 factor : primes) {
    if (u64{factor} * factor > rest) break;
    if (rest % factor != 0) continue;
    while (rest % factor == 0) rest /= factor;
    divide_out(factor);
  }
  if (rest > 1) divide_out(rest);
  return order;
}

SievingPrime ranked_prime(LucasTest test, const LucasChoice& lucas_class, u32 q, std::span<const u32> primes) {
  const int symbol = jacobi_symbol(lucas_class.sequence.discriminant(), q);
  const std::optional<u128> trace = trace_mod(lucas_class.sequence, q);
  if (symbol == 0 || !trace) return {q, 0};
  const Montgomery<u64> ring(q);
  const u32 rank = least_period(symbol == 1 ? q - 1 : q + 1, primes,
                                [&](u32 index) { return lucas_chain(ring, low_word(*trace), index) == 2; });
  // V(m) − 2 is a unit times (γ^m − 1)², so q³ divides it just if γ^m = 1 mod q².
  const bool square_allowed =
      !implies(test, LucasTest::lucas) || chain_closes(lucas_class.sequence, rank, u128{q} * q * q);
  return {q, rank, square_allowed, symbol != lucas_class.epsilon};
}

}  // namespace

std::optional<LucasParameters> sieving_parameters(const Criterion& criterion) {
  const Implications implied = implications_of(criterion);
  return implied.bases.empty() ? implied.lucas : std::nullopt;
}

std::vector<CommonClass> common_classes(const LucasParameters& parameters) {
  std::vector<CommonClass> classes;
  if (parameters.rule == LucasRule::fixed) {
    for (const int epsilon : {1, -1}) {
      if (epsilon != -parameters.jacobi) classes.push_back({{sequence_at(parameters, 0), epsilon, 0}, 0.5});
    }
    return classes;
  }
  constexpr u64 kSample = 4096;
  std::array<u64, 64> counts{};
  for (u64 i = 0; i < kSample; ++i) {
    const auto choice = choose_sequence_in_words(parameters, (u64{1} << 40) + 2 * i + 1);
    if (choice && choice->turn < counts.size()) ++counts[choice->turn];
  }
  for (u64 turn = 0; turn < counts.size(); ++turn) {
    const double share = static_cast<double>(counts[turn]) / kSample;
    if (counts[turn] != 0) classes.push_back({{sequence_at(parameters, turn), -1, turn}, share});
  }
  return classes;
}

ClassFinder::Symbols::Symbols(LucasSequence of)
    : sequence(of), period(static_cast<u32>(4 * std::abs(of.discriminant()))) {
  for (u64 n = 1; n < period.value(); n += 2) negatives.push_back(jacobi_symbol(of.discriminant(), n) == -1 ? 1 : 0);
}

ClassFinder::ClassFinder(const LucasParameters& parameters) : parameters_(parameters) {
  if (parameters.rule == LucasRule::fixed) return;
  constexpr u64 kTabledTurns = 24;
  for (u64 turn = 0; turn < kTabledTurns; ++turn) symbols_.emplace_back(sequence_at(parameters, turn));
  negatives_.resize(kWheel / 2);
  for (const Symbols& symbols : std::span(symbols_).first(kMostCommonTurns)) {
    if (!has_only_primes_of(kWheel, symbols.period.value()) || kTracePeriod % std::abs(symbols.sequence.q) != 0) break;
    add_common_turn(symbols);
  }
  for (std::uint16_t& bits : negatives_) bits |= 1U << common_.size();
}

void ClassFinder::add_common_turn(const Symbols& symbols) {
  const u64 turn = common_.size();
  for (u64 i = 0; i < negatives_.size(); ++i) negatives_[i] |= (symbols.is_negative(2 * i + 1) ? 1U : 0U) << turn;
  common_.push_back({symbols.sequence});
  for (u64 residue = 1; residue < kTracePeriod; residue += 2) {
    const u64 m = kLeastTabledModulus + residue;
    const u64 slope = plain_trace(turn, m + kTracePeriod) - plain_trace(turn, m);
    common_.back().traces[residue] = {slope, plain_trace(turn, m) - m / kTracePeriod * slope};
  }
}

u64 ClassFinder::plain_trace(u64 turn, u64 m) const {
  return low_word(trace_mod(sequence_at(parameters_, turn), m).value_or(1));
}

std::optional<LucasChoice> ClassFinder::class_beyond_table(u128 n) const {
  for (u64 turn = common_.size(); turn < symbols_.size(); ++turn) {
    if (symbols_[turn].is_negative(n)) return LucasChoice{symbols_[turn].sequence, -1, turn};
  }
  return choose_sequence_in_words(parameters_, n);
}

std::vector<SievingPrime> sieving_primes(const Criterion& criterion, u32 limit) {
  const Implications implied = implications_of(criterion);
  const auto bases = std::span(implied.bases).first(std::min(implied.bases.size(), kMostSievingBases));
  std::vector<u32> primes;
  primesieve::generate_primes(limit, &primes);
  std::vector<SievingPrime> table;
  for (const u32 q : primes) {
    if (q == 2) continue;
    if (implied.korselt) {
      table.push_back({q, q - 1, false});
    } else if (std::any_of(bases.begin(), bases.end(), [q](u64 base) { return base % q == 0; })) {
      table.push_back({q, 0, false});
    } else {
      const Montgomery<u64> ring(q);
      const u32 order =
          least_period(q - 1, primes, [&](u32 exponent) { return all_powers_are_one(bases, exponent, ring); });
      table.push_back({q, order, all_powers_are_one(bases, order, Montgomery<u64>(u64{q} * q))});
    }
  }
  return table;
}

OrderTable rank_table(LucasTest test, const CommonClass& lucas_class, u32 limit) {
  std::vector<u32> primes;
  primesieve::generate_primes(limit, &primes);
  OrderTable table{lucas_class, {}};
  for (const u32 q : primes) {
    if (q != 2) table.primes.push_back(ranked_prime(test, lucas_class.choice, q, primes));
  }
  return table;
}

int allowed_twos(const Criterion& criterion) {
  const Implications implied = implications_of(criterion);
  if (implied.odd_only) return 0;
  int twos = 64;
  for (const u64 base : implied.bases) twos = std::min(twos, two_adic(base - 1));
  return twos;
}

u64 filter_base(const Criterion& criterion) {
  const Implications implied = implications_of(criterion);
  assert(!implied.bases.empty());
  return implied.bases.front();
}

}  // namespace psphunt::sieve
