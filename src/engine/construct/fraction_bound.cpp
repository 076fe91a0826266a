#include "engine/construct/fraction_bound.hpp"

#include <algorithm>
#include <numeric>

namespace psphunt::construct {
namespace {

// Both keep the table quick to make. Fewer bases or a shorter table only weaken the bound.
constexpr std::size_t kMostCoprimeBases = 18;
constexpr std::size_t kMostProducts = std::size_t{1} << 20;

}  // namespace

FractionCounter::FractionCounter(const std::vector<u64>& bases) {
  for (const u64 base : bases) {
    const auto shares_a_factor = [base](u64 chosen) { return std::gcd(base, chosen) != 1; };
    if (std::none_of(coprime_bases_.begin(), coprime_bases_.end(), shares_a_factor)) coprime_bases_.push_back(base);
    if (coprime_bases_.size() == kMostCoprimeBases) break;
  }
  cursors_.resize(coprime_bases_.size());
}

u64 FractionCounter::fractions_up_to(u64 height) {
  const auto multiple = [this](std::size_t i) { return u128{coprime_bases_[i]} * products_[cursors_[i]]; };
  while (true) {
    u128 least = kMaxU128;
    for (std::size_t i = 0; i < cursors_.size(); ++i) least = std::min(least, multiple(i));
    if (least > height) return signed_sum(height, 0);
    products_.push_back(low_word(least));
    for (std::size_t i = 0; i < cursors_.size(); ++i) cursors_[i] += multiple(i) == least ? 1 : 0;
  }
}

u64 FractionCounter::signed_sum(u64 height, std::size_t first_base) const {
  const auto smooth =
      static_cast<u64>(std::upper_bound(products_.begin(), products_.end(), height) - products_.begin());
  u64 sum = smooth * smooth;
  for (std::size_t i = first_base; i < coprime_bases_.size() && coprime_bases_[i] <= height; ++i) {
    sum -= signed_sum(height / coprime_bases_[i], i + 1);
  }
  return sum;
}

FractionBound::FractionBound(const std::vector<u64>& bases, u128 bound) {
  FractionCounter counter(bases);
  for (u64 height = 1; height < u64{1} << 63 && counter.products_listed() < kMostProducts; height += height / 22 + 1) {
    const Point point = {counter.fractions_up_to(height), 2 * u128{height} * height};
    if (points_.empty() || point.fractions > points_.back().fractions) points_.push_back(point);
    // From here on, R(k) would exceed bound/k.
    if (saturating_product(point.fractions, point.prime_cap) >= bound) break;
  }
}

u128 FractionBound::last_prime_cap(u128 k) const {
  // The order of the group divides k − 1 for an odd k, and 2·(k − 1) for an even one.
  const u128 half_order = k % 2 == 1 ? (k - 1) / 2 : k - 1;
  if (points_.back().fractions <= half_order) return kMaxU128;
  const auto too_few = [half_order](const Point& point) { return point.fractions <= half_order; };
  return std::partition_point(points_.begin(), points_.end(), too_few)->prime_cap;
}

u64 FractionBound::index_cap(u64 first, u64 last) const {
  const auto applies = [first](const Point& point) { return point.prime_cap < first; };
  const auto end = std::partition_point(points_.begin(), points_.end(), applies);
  return (last - 1) / (end == points_.begin() ? 2 : 2 * std::prev(end)->fractions);
}

}  // namespace psphunt::construct
