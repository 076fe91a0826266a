// Multiplying by 1/d mod 2^32 permutes the words and takes the multiples of d to their quotients, which are the words
// up to (2^32 − 1)/d. So a word is a multiple just if its product is that small.
#include "engine/construct/multiple_picker.hpp"

#include <array>

#include "arith/montgomery.hpp"
#include "arith/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/construct/multiple_picker.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace psphunt::construct::HWY_NAMESPACE {

// For each mask, the lanes that it sets, first. Highway 1.0's own CompressStore copies its table on every call.
alignas(32) constexpr auto kPackedLanes = [] {
  std::array<std::array<std::int32_t, kPickerSlack>, 1U << kPickerSlack> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    std::size_t packed = 0;
    for (std::size_t rest = mask; rest != 0; rest &= rest - 1) table[mask][packed++] = std::countr_zero(rest);
  }
  return table;
}();

std::size_t pick_multiples(std::span<const u32> numbers, u32 addend, u32 divisor, u32* quotients) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<u32, kPickerSlack> tag;
  const u32 inverse = word_inverse(divisor);
  const u32 beyond = ~u32{0} / divisor + 1;
  std::size_t count = 0;
  std::size_t i = 0;
  for (; i + hn::Lanes(tag) <= numbers.size(); i += hn::Lanes(tag)) {
    const auto product = hn::Mul(hn::Add(hn::LoadU(tag, &numbers[i]), hn::Set(tag, addend)), hn::Set(tag, inverse));
    std::array<std::uint8_t, 8> mask;
    hn::StoreMaskBits(tag, hn::Lt(product, hn::Set(tag, beyond)), mask.data());
    hn::StoreU(hn::TableLookupLanes(product, hn::SetTableIndices(tag, kPackedLanes[mask[0]].data())), tag,
               quotients + count);
    count += static_cast<std::size_t>(std::popcount(mask[0]));
  }
  for (; i < numbers.size(); ++i) {
    quotients[count] = (numbers[i] + addend) * inverse;
    count += quotients[count] < beyond ? 1 : 0;
  }
  return count;
}

MultiplePicker target_multiple_picker() { return pick_multiples; }

}  // namespace psphunt::construct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace psphunt::construct {

HWY_EXPORT(target_multiple_picker);

MultiplePicker multiple_picker_for(const PowerKernel& kernel) {
  return PSPHUNT_VARIANT_FOR(kernel, target_multiple_picker);
}

}  // namespace psphunt::construct
#endif
