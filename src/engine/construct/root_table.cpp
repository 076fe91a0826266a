#include "engine/construct/root_table.hpp"

#include <numeric>

namespace psphunt::construct {

RootTable::RootTable(const Characters& characters) {
  for (std::size_t g = 0; g < characters.groups().size(); ++g) {
    const Characters::Group& group = characters.groups()[g];
    const u32 modulus = group.modulus.value();
    if (group.contained == 0 || modulus > Characters::kLargestGroup) continue;
    // A candidate that shares a prime with a base gets signs that nothing equals.
    std::vector<Signs> signs(modulus);
    for (u32 x = 0; x < modulus; ++x)
      signs[x] = std::gcd(x, modulus) == 1 ? group.signs[x] & group.contained : ~Signs{0};

    Masks masks = {g, modulus, std::vector<u64>(std::size_t{kWords} * modulus)};
    for (u32 p = 1; p < modulus; ++p) {
      if (signs[p] == ~Signs{0}) continue;
      for (u32 word = 0; word < kWords; ++word) {
        u64 bits = 0;
        for (u32 bit = 0; bit < 64; ++bit) {
          const u32 candidate = group.modulus.of_short(1 + (64 * word + bit) * (p - 1));
          bits |= u64{signs[candidate] == (bit % 2 == 1 ? signs[p] : 0)} << bit;
        }
        masks.bits[std::size_t{word} * modulus + p] = bits;
      }
    }
    masks_.push_back(std::move(masks));
  }
}

}  // namespace psphunt::construct
