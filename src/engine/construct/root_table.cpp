#include "engine/construct/root_table.hpp"

#include <cstring>
#include <numeric>

namespace psphunt::construct {
namespace {

RootTable::Rows rows_of(const Characters::Group& group) {
  const u32 modulus = group.modulus.value();
  // A candidate that shares a prime with a base gets signs that no others equal.
  constexpr Signs kNoUnit = ~Signs{0};
  std::vector<Signs> signs(modulus);
  for (u32 x = 0; x < modulus; ++x) signs[x] = std::gcd(x, modulus) == 1 ? group.signs[x] & group.contained : kNoUnit;

  const std::size_t row_bytes = modulus + kStripeBytes;
  RootTable::Rows rows = {group.modulus, std::vector<std::uint8_t>(modulus * row_bytes),
                          std::vector<u32>(std::size_t{RootTable::kLeadingWords} * modulus)};
  for (u32 p = 1; p < modulus; ++p) {
    if (signs[p] == kNoUnit) continue;
    std::uint8_t* row = &rows.bytes[p * row_bytes];
    for (u32 j = 0; j < 8 * row_bytes; ++j) {
      const bool allowed = signs[group.modulus.of_short(1 + j * (p - 1))] == (j % 2 == 1 ? signs[p] : 0);
      row[j / 8] |= static_cast<std::uint8_t>((allowed ? 1U : 0U) << j % 8);
    }
    for (std::size_t word = 0; word < RootTable::kLeadingWords; ++word) {
      std::memcpy(&rows.leading_words[word * modulus + p], row + word * sizeof(u32), sizeof(u32));
    }
  }
  return rows;
}

}  // namespace

RootTable::RootTable(const Characters& characters) {
  for (const Characters::Group& group : characters.groups()) {
    if (group.contained != 0 && group.modulus.value() <= Characters::kLargestGroup) groups_.push_back(rows_of(group));
  }
}

}  // namespace psphunt::construct
