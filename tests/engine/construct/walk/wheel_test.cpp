#include "engine/construct/walk/walker.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "arith/big.hpp"
#include "criteria/names.hpp"

namespace psphunt::construct {
namespace {

int legendre_symbol(u64 x, u32 q) { return mpz_ui_kronecker(x, mpz_class(q).get_mpz_t()); }

std::vector<u32> plain_lanes(const Characters& characters, u32 classes, u32 chosen, u32 residue,
                             const std::vector<u64>& origins, Signs negative) {
  std::vector<u32> lanes = {residue};
  u32 period = classes;
  for (std::size_t i = 0; i < Wheel::kMostPrimes; ++i) {
    if ((chosen >> i) % 2 == 0) continue;
    const u32 q = characters.primes()[i].patterns.prime();
    const int wanted = (negative & characters.primes()[i].users) != 0 ? -1 : 1;
    for (const u32 lane : std::exchange(lanes, {})) {
      for (u32 u = lane; u < period * q; u += period) {
        if (legendre_symbol(origins[i] + u, q) == wanted) lanes.push_back(u);
      }
    }
    period *= q;
  }
  std::ranges::sort(lanes);
  return lanes;
}

TEST(Wheel, ListsJustTheLanesThatItsPrimesAllow) {
  std::mt19937_64 random(1);
  const Characters characters(Facts({psphunt::Test::strong, first_primes(14)}));
  std::vector<u32> lanes;
  for (u32 chosen = 0; chosen < 1U << Wheel::kMostPrimes; ++chosen) {
    for (const u32 classes : {1U, 2U, 4U}) {
      std::vector<u64> origins;
      for (const Characters::Prime& prime : characters.primes())
        origins.push_back(random() % (u64{prime.patterns.prime()} * prime.patterns.prime()));
      const auto residue = static_cast<u32>(random() % classes);
      const auto negative = static_cast<Signs>(random());
      Wheel(characters, classes, chosen).list_lanes(residue, origins, negative, lanes);
      std::ranges::sort(lanes);
      ASSERT_EQ(lanes, plain_lanes(characters, classes, chosen, residue, origins, negative)) << chosen;
    }
  }
}

TEST(Wheel, KnowsItsPeriodModuloTheOtherPrimes) {
  const Characters characters(Facts({psphunt::Test::strong, first_primes(14)}));
  for (const auto& [chosen, period] : {std::pair{0U, 4U}, {0b101U, 4U * 3 * 7}, {0b111111U, 1'021'020U}}) {
    const Wheel wheel(characters, 4, chosen);
    ASSERT_EQ(wheel.period(), period);
    for (std::size_t i = 0; i < characters.primes().size(); ++i) {
      const Characters::Prime& prime = characters.primes()[i];
      const int symbol = legendre_symbol(period, prime.patterns.prime());
      EXPECT_EQ(wheel.symbols(i), symbol == -1 ? prime.users : 0);
      EXPECT_EQ(wheel.slope(i), symbol == 0 ? 0 : prime.patterns.slope_for(period));
    }
  }
}

}  // namespace
}  // namespace psphunt::construct
