// A row loses the x that miss a congruence or give a factor a small prime. Powers decide on the rest.
#include "families/window.hpp"

#include <primesieve.hpp>

#include <algorithm>
#include <numeric>
#include <span>

#include "arith/modular.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "criteria/plain_tests.hpp"

namespace psphunt::families {
namespace {

u64 residue_of(const mpz_class& n, u64 modulus) { return mpz_fdiv_ui(n.get_mpz_t(), modulus); }

// Nothing if the prime divides n.
std::optional<u64> inverse_of(const mpz_class& n, u64 prime) {
  const std::optional<ResidueClass> inverse = solve_congruence(residue_of(n, prime), 1, prime);
  return inverse ? std::optional(inverse->least) : std::nullopt;
}

// Keeps the x whose values `filter` keeps.
void keep_by_value(std::vector<u128>& xs, const auto& value_of, const auto& filter) {
  std::vector<u128> values(xs.size());
  std::ranges::transform(xs, values.begin(), value_of);
  filter(values);
  std::size_t kept = 0;
  for (const u128 x : xs) {
    if (kept < values.size() && value_of(x) == values[kept]) xs[kept++] = x;
  }
  xs.resize(kept);
}

// Keeps the x for which base^((n−1)/2) is 1 mod every factor, or −1 mod every factor, as the Euler test asks. Powers
// mod the factors take a fraction of the time of one mod n. Every factor is k·x + 1, and so has a group of order k·x.
template <class Word>
void keep_euler_passing(std::vector<u128>& xs, const std::vector<Factor>& factors, u64 base) {
  PowerBatch<Word> batch;
  for (const u128 x : xs) {
    for (const Factor& factor : factors) {
      const u64 period = 2 * factor.k;
      const u64 x_residue = remainder_of(x, period);
      u64 cofactor = 0;  // (n − 1)/x, mod the period
      for (const Factor& next : factors) cofactor = (cofactor + next.k + next.k * x_residue * cofactor) % period;
      batch.add(static_cast<Word>(x / 2 * cofactor), static_cast<Word>(factor.k * x + 1));
    }
  }
  const std::span<const Word> powers = batch.take_powers(default_kernel(), base);
  std::size_t kept = 0;
  for (std::size_t first = 0; first < powers.size(); first += factors.size()) {
    bool agree = true;
    for (std::size_t i = first; i < first + factors.size(); ++i)
      agree &= powers[i] == (powers[first] == 1 ? 1 : batch.moduli[i] - 1);
    if (agree) xs[kept++] = xs[first / factors.size()];
  }
  xs.resize(kept);
}

}  // namespace

mpz_class Window::wheel_modulus() const {
  mpz_class modulus = 1;
  for (const Congruence& congruence : std::span(family.congruences).first(wheel_size)) modulus *= congruence.modulus;
  return modulus;
}

mpz_class Window::rows_a_class() const { return (last_x - first_x) / wheel_modulus() / row_length + 1; }

mpz_class Window::row_count() const {
  mpz_class count = rows_a_class();
  for (const Congruence& congruence : std::span(family.congruences).first(wheel_size))
    count *= congruence.residues.size();
  return count;
}

WindowSieve::WindowSieve(const Window& window, const Criterion& criterion, u64 seed)
    : window_(window), criterion_(criterion) {
  gmp_randclass random(gmp_randinit_mt);
  random.seed(seed);
  first_row_ = random.get_z_range(row_count_);
  for (row_stride_ = random.get_z_range(row_count_); gcd(row_stride_, row_count_) != 1;) ++row_stride_;

  const std::span congruences(window.family.congruences);
  for (const Congruence& congruence : congruences.first(window.wheel_size)) {
    const mpz_class others = modulus_ / congruence.modulus;
    mpz_class inverse = congruence.modulus;
    mpz_invert(inverse.get_mpz_t(), others.get_mpz_t(), inverse.get_mpz_t());
    wheel_spokes_.emplace_back(others * inverse);
  }
  for (const Congruence& congruence : congruences.subspan(window.wheel_size)) {
    if (congruence.modulus <= kResidueLimit) add_pattern(congruence);
  }
  std::vector<u64> primes;
  primesieve::generate_primes(3, std::min(window.sieve_depth, kPatternPrimeLimit), &primes);
  for (const u64 prime : primes) {
    if (std::ranges::count(congruences, prime, &Congruence::modulus) > 0) continue;
    Congruence prime_to_all{prime, std::vector<u64>(prime)};
    std::iota(prime_to_all.residues.begin(), prime_to_all.residues.end(), 0);
    for (const Factor& factor : window.family.factors) std::erase(prime_to_all.residues, factor.root_mod(prime));
    add_pattern(prime_to_all);
  }
}

void WindowSieve::add_pattern(const Congruence& congruence) {
  const u64 modulus = congruence.modulus;
  const u64 word_of_one = inverse_of(64 * modulus_, modulus).value();
  std::vector<u64> period(modulus);
  // Each bit of a word belongs to the x that follows that of the bit before by M, which is 1/64 of a word.
  const u64 step = negated(residue_of(modulus_, modulus) * word_of_one % modulus, modulus);
  for (const u64 residue : congruence.residues) {
    u64 word = residue * word_of_one % modulus;
    for (int bit = 0; bit < 64; ++bit, word += step - (word + step >= modulus ? modulus : 0))
      period[word] |= u64{1} << bit;
  }
  // A short period is repeated, so that the loop over it pays.
  constexpr std::size_t kFewestWords = 256;
  Pattern& pattern = patterns_.emplace_back(Pattern{modulus, word_of_one, {}});
  while (pattern.words.size() < kFewestWords) pattern.words.insert(pattern.words.end(), period.begin(), period.end());
}

void WindowSieve::list_crossing_primes(const StopFlag& stop) const {
  const std::lock_guard lock(listing_);
  if (crossing_primes_) return;
  std::vector<u32> primes;
  if (window_.sieve_depth > kPatternPrimeLimit)
    primesieve::generate_primes(kPatternPrimeLimit, window_.sieve_depth, &primes);
  std::vector<CrossingPrime> listed;
  for (const u32 prime : primes) {
    throw_if_stopped(stop);
    const std::optional<u64> inverse = inverse_of(modulus_, prime);
    if (!inverse) continue;
    CrossingPrime& crossing = listed.emplace_back(CrossingPrime{prime, static_cast<u32>(*inverse), {}});
    std::ranges::transform(window_.family.factors, crossing.roots.begin(),
                           [&](const Factor& factor) { return factor.root_mod(prime) * *inverse % prime; });
  }
  crossing_primes_ = std::move(listed);
}

// The digits of the row's number name its stretch, and its residue for each modulus of the wheel.
mpz_class WindowSieve::start_of(const mpz_class& row) const {
  mpz_class digits = (first_row_ + row * row_stride_) % row_count_;
  mpz_class stretch;
  mpz_fdiv_qr(digits.get_mpz_t(), stretch.get_mpz_t(), digits.get_mpz_t(), rows_a_class_.get_mpz_t());
  mpz_class offset = -window_.first_x;
  for (std::size_t i = 0; i < wheel_spokes_.size(); ++i) {
    const std::vector<u64>& residues = window_.family.congruences[i].residues;
    const u64 digit = mpz_fdiv_q_ui(digits.get_mpz_t(), digits.get_mpz_t(), residues.size());
    mpz_addmul_ui(offset.get_mpz_t(), wheel_spokes_[i].get_mpz_t(), residues[digit]);
  }
  mpz_mod(offset.get_mpz_t(), offset.get_mpz_t(), modulus_.get_mpz_t());
  return window_.first_x + offset + stretch * window_.row_length * modulus_;
}

// The places j in the row for which start + M·j is left.
std::vector<u64> WindowSieve::survivors_from(const mpz_class& start, const StopFlag& stop) const {
  if (start > window_.last_x) return {};
  const u64 length = std::min<mpz_class>((window_.last_x - start) / modulus_ + 1, window_.row_length).get_ui();
  std::vector<u64> row(length / 64 + 1, kMaxU64);
  row.back() = (u64{1} << length % 64) - 1;
  for (const Pattern& pattern : patterns_) {
    u64 first = residue_of(start, pattern.modulus) * pattern.word_of_one % pattern.modulus;
    for (std::span rest(row); !rest.empty(); first = 0) {
      const std::span run = rest.first(std::min(rest.size(), pattern.words.size() - first));
      std::transform(run.begin(), run.end(), &pattern.words[first], run.begin(), std::bit_and());
      rest = rest.subspan(run.size());
    }
  }
  for (const auto& [prime, wheel_inverse, roots] : crossing_primes_.value()) {
    throw_if_stopped(stop);
    const u64 turn = residue_of(start, prime) * wheel_inverse % prime;
    for (const u64 root : std::span(roots).first(window_.family.factors.size())) {
      for (u64 place = root - turn + (root < turn ? prime : 0); place < length; place += prime)
        row[place / 64] &= ~(u64{1} << place % 64);
    }
  }
  std::vector<u64> places;
  for (std::size_t i = 0; i < row.size(); ++i) {
    for (u64 word = row[i]; word != 0; word &= word - 1) places.push_back(64 * i + two_adic(word));
  }
  return places;
}

// For factors of up to 128 bits.
void WindowSieve::keep_likely(std::vector<u128>& xs) const {
  const std::vector<Factor>& factors = window_.family.factors;
  const auto value_of = [](const Factor& factor, u128 x) { return factor.k * x + static_cast<u128>(factor.sign); };
  for (const Factor& factor : factors) {
    keep_by_value(
        xs, [&](u128 x) { return value_of(factor, x); },
        [](std::vector<u128>& values) { keep_passing(values, Test::fermat, {2}); });
  }
  if (implies(criterion_.test, Test::euler)) {
    const auto keep =
        factors.back().at(window_.last_x).fits_ulong_p() ? keep_euler_passing<u64> : keep_euler_passing<u128>;
    for (auto base = criterion_.bases.begin(); base != criterion_.bases.end() && !xs.empty(); ++base)
      keep(xs, factors, *base);
  }
  if (!criterion_.table) return;
  const auto number_of = [&](u128 x) {
    u128 n = 1;
    for (const Factor& factor : factors) n *= value_of(factor, x);
    return n;
  };
  keep_by_value(xs, number_of, [&](std::vector<u128>& numbers) { keep_passing(numbers, criterion_); });
}

void WindowSieve::keep_likely(std::vector<mpz_class>& xs, const StopFlag& stop) const {
  constexpr std::size_t kBatch = 8;
  for (const Factor& factor : window_.family.factors) {
    std::vector<mpz_class> kept;
    for (std::size_t first = 0; first < xs.size(); first += kBatch) {
      throw_if_stopped(stop);
      const std::span batch = std::span(xs).subspan(first, std::min(kBatch, xs.size() - first));
      std::vector<mpz_class> moduli;
      for (const mpz_class& x : batch) moduli.push_back(factor.at(x));
      std::vector<mpz_class> powers(batch.size());
      default_kernel().long_powers_of_two(moduli, moduli, powers);
      for (std::size_t i = 0; i < batch.size(); ++i) {
        if (powers[i] == 2) kept.push_back(std::move(batch[i]));
      }
    }
    xs = std::move(kept);
  }
}

// Plain GMP has the last word, and relies on nothing that the family promises.
bool WindowSieve::passes(const mpz_class& x, const StopFlag& stop) const {
  const std::vector<Factor>& factors = window_.family.factors;
  const auto all = [&](const auto& items, const auto& holds) {
    return std::ranges::all_of(items, [&](const auto& item) {
      throw_if_stopped(stop);
      return holds(item);
    });
  };
  const mpz_class n = window_.family.number_at(x);
  // Up to this many rounds, GMP runs only Baillie–PSW.
  constexpr int kRounds = 24;
  const auto is_sound = [&](const Factor& factor) {
    const mpz_class prime = factor.at(x);
    return mpz_probab_prime_p(prime.get_mpz_t(), kRounds) != 0 &&
           (criterion_.test != Test::carmichael || (n - 1) % (prime - 1) == 0);
  };
  return all(criterion_.bases, [&](u64 base) { return passes_base(criterion_.test, n, base); }) &&
         (!criterion_.lucas || passes_lucas(*criterion_.lucas, n)) && (!criterion_.table || screen(criterion_, n)) &&
         all(factors, is_sound);
}

std::vector<mpz_class> WindowSieve::search(u64 unit, u64 wanted, const StopFlag& stop) const {
  list_crossing_primes(stop);
  const bool is_short = fits_u128(window_.family.factors.back().at(window_.last_x) + modulus_);
  std::vector<u128> short_xs;
  std::vector<mpz_class> xs;
  const mpz_class end = std::min<mpz_class>(mpz_class(unit + 1) * window_.rows_a_unit, row_count_);
  for (mpz_class row = mpz_class(unit) * window_.rows_a_unit; row < end; ++row) {
    throw_if_stopped(stop);
    const mpz_class start = start_of(row);
    for (const u64 place : survivors_from(start, stop)) {
      is_short ? short_xs.push_back(to_u128(start) + to_u128(modulus_) * place)
               : xs.push_back(start + modulus_ * place);
    }
  }
  is_short ? keep_likely(short_xs) : keep_likely(xs, stop);
  for (const u128 x : short_xs) xs.push_back(to_big(x));
  std::vector<mpz_class> finds;
  for (auto x = xs.begin(); x != xs.end() && finds.size() < wanted; ++x) {
    if (passes(*x, stop)) finds.push_back(*x);
  }
  return finds;
}

}  // namespace psphunt::families
