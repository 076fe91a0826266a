// Choosing a window's wheel, rows and depth of sieving by their cost. Rank 0 alone does it, so the model may round as
// it likes.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "families/window.hpp"

namespace psphunt::families {
namespace {

// Of one modular power. A long one takes a little more in GMP, and a third of it with IFMA.
double power_seconds(double bits) {
  if (bits <= 128) return bits <= 64 ? 80e-9 : 500e-9;
  const double words = std::ceil(bits / 64);
  return bits * (9 + 0.65 * words * words) * 1e-9;
}

mpz_class least_x_reaching(const Family& family, const mpz_class& n) {
  mpz_class x = n;
  for (const Factor& factor : family.factors) x /= factor.k;
  mpz_root(x.get_mpz_t(), x.get_mpz_t(), family.factors.size());
  // Each factor is below k·(x + 2).
  for (x = x > 3 ? mpz_class(x - 2) : 1; family.number_at(x) < n;) ++x;
  return x;
}

// What the choices of a window have in common.
class WindowModel {
 public:
  WindowModel(const Window& window, u64 wanted)
      : family_(window.family),
        wanted_(static_cast<double>(wanted)),
        degree_(static_cast<double>(family_.factors.size())),
        log2_width_(log2_of(window.last_x - window.first_x + 1)),
        log2_factor_(log2_of(window.last_x * family_.factors[1].k)),
        deepest_(std::min<mpz_class>(window.first_x - 2, kDeepestSieve).get_ui()) {}

  // A larger wheel leaves less to sieve, until its rows get too short to pay for their start.
  void choose(Prospect& prospect) const {
    constexpr std::size_t kWheelsTried = 8;
    const std::span congruences(family_.congruences);
    std::size_t largest = 1;
    for (double bits = std::log2(congruences[0].modulus); largest < congruences.size(); ++largest) {
      bits += std::log2(congruences[largest].modulus);
      if (bits > log2_width_) break;
    }
    prospect.seconds_a_find = HUGE_VAL;
    for (std::size_t size = largest; size > 0 && size + kWheelsTried > largest; --size) weigh_wheel(size, prospect);
  }

 private:
  static constexpr u64 kDeepestSieve = 1 << 25;

  void weigh_wheel(std::size_t size, Prospect& best) const {
    double log2_class_length = log2_width_;
    double log2_classes = 0;
    double sieved_share = 1;
    double sieved_count = 0;
    double chance = family_.chance;
    for (std::size_t i = 0; i < family_.congruences.size(); ++i) {
      const Congruence& congruence = family_.congruences[i];
      if (i < size) {
        log2_class_length -= std::log2(congruence.modulus);
        log2_classes += std::log2(congruence.residues.size());
      } else if (congruence.modulus <= kResidueLimit) {
        sieved_share *= congruence.share();
        ++sieved_count;
      } else {
        chance *= congruence.share();
      }
    }
    const double all_prime = std::min(1.0, family_.prime_boost / std::pow(log2_factor_ * std::numbers::ln2, degree_));
    const double places_a_find = 1 / (sieved_share * all_prime * chance);
    // A row shares the cost of the sieving primes, and its work past the last find is lost.
    constexpr double kRowsAJob = 6;
    const double length = std::min(std::clamp(places_a_find * wanted_ / kRowsAJob, 0x1p14, 0x1p23),
                                   std::ceil(std::exp2(std::min(log2_class_length, 64.0))) + 1);
    const double finds_a_row = std::min(length, std::exp2(std::min(log2_class_length, 64.0))) / places_a_find;

    // Most prime tuples that fail do so at the first base or two.
    const double tuple_seconds =
        2 * (log2_factor_ <= 128 ? degree_ * power_seconds(log2_factor_) : power_seconds(degree_ * log2_factor_));

    for (u64 depth = std::min<u64>(16, deepest_);; depth = std::min(2 * depth, deepest_)) {
      const double log_depth = std::log(std::max<double>(static_cast<double>(depth), 16));
      const double primes = static_cast<double>(depth) / (log_depth - 1);
      const double pattern_primes = std::min(primes, kPatternPrimeLimit / 4.5);
      const double crossings = std::max(0.0, degree_ * std::log(log_depth / std::log(kPatternPrimeLimit)));
      // By Mertens's theorem.
      const double survivor_is_prime = std::min(1.0, 1.781 * log_depth / (log2_factor_ * std::numbers::ln2));
      const double tuples = finds_a_row / chance;
      const double row_seconds =
          1e-6 + 60e-9 * static_cast<double>(size) + (sieved_count + pattern_primes) * (20e-9 + length / 64 * 0.25e-9) +
          (primes - pattern_primes) * 25e-9 + length * crossings * 1.5e-9 +
          tuples / std::pow(survivor_is_prime, degree_) * power_seconds(log2_factor_) + tuples * tuple_seconds;
      const double seconds_a_find = row_seconds / finds_a_row + primes * 150e-9 / wanted_;
      if (seconds_a_find < best.seconds_a_find) {
        constexpr double kUnitsAJob = 16;
        const double rows = std::ceil(std::clamp(seconds_a_find * wanted_ / kUnitsAJob, 1e-3, 0.1) / row_seconds);
        best.window.wheel_size = size;
        best.window.row_length = static_cast<u64>(length);
        best.window.rows_a_unit = static_cast<u64>(rows);
        best.window.sieve_depth = depth;
        best.supply = std::exp2(std::min(log2_classes + log2_class_length - std::log2(places_a_find), 64.0));
        best.seconds_a_find = seconds_a_find;
        best.seconds_a_unit = rows * row_seconds;
      }
      if (depth == deepest_) return;
    }
  }

  const Family& family_;
  double wanted_;
  double degree_;
  double log2_width_;
  double log2_factor_;
  u64 deepest_;
};

}  // namespace

std::optional<Prospect> prospect_of(const Family& family, const mpz_class& from, const mpz_class& to, u64 trial_limit,
                                    u64 wanted) {
  const mpz_class past_trial = mpz_class(std::max<u64>(trial_limit, 2)) + 1 - family.factors.front().sign;
  const mpz_class first_x = std::max(least_x_reaching(family, from), past_trial);
  const mpz_class last_x = least_x_reaching(family, to + 1) - 1;
  if (first_x > last_x) return std::nullopt;
  Prospect prospect{{family, first_x, last_x}};
  WindowModel(prospect.window, wanted).choose(prospect);
  return prospect.window.row_length > 0 ? std::optional(std::move(prospect)) : std::nullopt;
}

}  // namespace psphunt::families
