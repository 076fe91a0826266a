// Moves the chosen lanes of a vector to its front. Highway 1.0's own CompressStore copies its table on every call.
//
// Highway reads this once for each instruction set, so the guard toggles. Include it after highway.h.
#if defined(PSPHUNT_VECTOR_PACKING) == defined(HWY_TARGET_TOGGLE)
#ifdef PSPHUNT_VECTOR_PACKING
#undef PSPHUNT_VECTOR_PACKING
#else
#define PSPHUNT_VECTOR_PACKING
#endif

HWY_BEFORE_NAMESPACE();
namespace psphunt::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Shorts = hn::CappedTag<u32, kPackingSlack>;

constexpr u32 kShortLanes = hn::MaxLanes(Shorts());

// For each mask, the lanes that it sets, first.
alignas(32) inline constexpr auto kPackedLanes = [] {
  std::array<std::array<std::int32_t, kPackingSlack>, 1U << kPackingSlack> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    std::size_t packed = 0;
    for (std::size_t rest = mask; rest != 0; rest &= rest - 1) table[mask][packed++] = std::countr_zero(rest);
  }
  return table;
}();

template <typename Tag>
HWY_INLINE u32 mask_bits(Tag tag, hn::Mask<Tag> mask) {
  std::array<std::uint8_t, 8> bytes;
  hn::StoreMaskBits(tag, mask, bytes.data());
  return bytes[0];
}

// It writes a whole vector.
HWY_INLINE void store_packed(hn::Vec<Shorts> values, u32 mask, u32* out) {
  hn::StoreU(hn::TableLookupLanes(values, hn::SetTableIndices(Shorts(), kPackedLanes[mask].data())), Shorts(), out);
}

}  // namespace psphunt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
