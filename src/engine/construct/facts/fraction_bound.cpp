// Counts the fractions of F5 in a staircase, by inclusion and exclusion over the bases, and looks up the caps.
#include "engine/construct/facts/fraction_bound.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace psphunt::construct {
namespace {

// Both keep the table quick to make. Fewer bases or a shorter table only weaken the bound.
constexpr std::size_t kMostCoprimeBases = 18;
constexpr std::size_t kMostProducts = std::size_t{1} << 20;

constexpr u64 kMostSmallCounts = u64{1} << 16;

}  // namespace

Staircase staircase_in_disc(u64 radius) {
  const u128 square = u128{radius} * radius;
  Staircase corners;
  std::size_t step = 0;
  // The lesser corners, in sixteenths of the radius. They crowd towards the diagonal, at 11.3.
  for (const u64 sixteenths : {2, 5, 8, 10}) {
    const u64 near = low_word(u128{radius} * sixteenths / 16);
    corners[step] = near;
    corners[corners.size() - ++step] = square_root(square - u128{near} * near);
  }
  corners[step] = square_root(square / 2);
  return corners;
}

FractionCounter::FractionCounter(const std::vector<u64>& bases) {
  for (const u64 base : bases) {
    const auto shares_a_factor = [base](u64 chosen) { return std::gcd(base, chosen) != 1; };
    if (std::none_of(coprime_bases_.begin(), coprime_bases_.end(), shares_a_factor)) coprime_bases_.push_back(base);
    if (coprime_bases_.size() == kMostCoprimeBases) break;
  }
  cursors_.resize(coprime_bases_.size());
}

u64 FractionCounter::fractions_in(const Staircase& corners) {
  list_products(corners.back());
  return signed_sum(corners, 0);
}

void FractionCounter::list_products(u64 limit) {
  const auto multiple = [this](std::size_t i) { return u128{coprime_bases_[i]} * products_[cursors_[i]]; };
  while (true) {
    u128 least = kMaxU128;
    for (std::size_t i = 0; i < cursors_.size(); ++i) least = std::min(least, multiple(i));
    if (least > limit) break;
    products_.push_back(low_word(least));
    for (std::size_t i = 0; i < cursors_.size(); ++i) cursors_[i] += multiple(i) == least ? 1 : 0;
  }
  while (small_counts_.size() < std::min(limit, kMostSmallCounts)) {
    const u32 count = small_counts_.empty() ? 0 : small_counts_.back();
    small_counts_.push_back(count < products_.size() && products_[count] == small_counts_.size() ? count + 1 : count);
  }
}

u64 FractionCounter::products_up_to(u64 limit) const {
  if (limit < small_counts_.size()) return small_counts_[limit];
  return static_cast<u64>(std::ranges::upper_bound(products_, limit) - products_.begin());
}

// The pairs of products in the staircase, less those that share a base from `first_base` on.
u64 FractionCounter::signed_sum(const Staircase& corners, std::size_t first_base) const {
  Staircase counts;
  std::ranges::transform(corners, counts.begin(), [this](u64 corner) { return products_up_to(corner); });
  u64 sum = counts.front() * counts.back();
  for (std::size_t i = 1; i < counts.size(); ++i) sum += (counts[i] - counts[i - 1]) * counts[counts.size() - 1 - i];
  // A pair (d, d) lies in the staircase just if d is at most the middle corner.
  for (std::size_t i = first_base; i < coprime_bases_.size() && coprime_bases_[i] <= corners[corners.size() / 2]; ++i) {
    Staircase divided;
    std::ranges::transform(corners, divided.begin(), [&](u64 corner) { return corner / coprime_bases_[i]; });
    sum -= signed_sum(divided, i + 1);
  }
  return sum;
}

FractionBound::FractionBound(const std::vector<u64>& bases, u128 bound) {
  FractionCounter counter(bases);
  // A step of 1/22 makes about sixteen points an octave.
  for (u64 radius = 2; radius < u64{1} << 63 && counter.products_listed() < kMostProducts; radius += radius / 22 + 1) {
    const Point point = {counter.fractions_in(staircase_in_disc(radius)), u128{radius} * radius};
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
  assert(first <= last);
  const auto applies = [first](const Point& point) { return point.prime_cap < first; };
  const auto end = std::partition_point(points_.begin(), points_.end(), applies);
  return (last - 1) / (end == points_.begin() ? 2 : 2 * std::prev(end)->fractions);
}

}  // namespace psphunt::construct
