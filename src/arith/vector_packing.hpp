// Moves the chosen lanes of a vector to its front. Highway 1.0's own CompressStore copies its table on every call, and
// on AVX-512 it compresses straight to memory, which Zen 4 does very slowly.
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

// A bit for each lane, the first lowest.
constexpr u32 first_lanes(std::size_t count) { return (1U << count) - 1; }
constexpr u32 kAllLanes = first_lanes(kShortLanes);

template <typename Tag>
HWY_INLINE u32 mask_bits(Tag tag, hn::Mask<Tag> mask) {
  std::array<std::uint8_t, 8> bytes;
  hn::StoreMaskBits(tag, mask, bytes.data());
  std::conditional_t<(hn::MaxLanes(Tag()) > 8), std::uint16_t, std::uint8_t> bits;
  hwy::CopyBytes<sizeof(bits)>(bytes.data(), &bits);
  return bits;
}

#if HWY_TARGET == HWY_AVX3

// store_packed() writes a whole vector.
HWY_INLINE void store_packed(hn::Vec<Shorts> values, u32 mask, u32* out) {
  hn::StoreU(hn::Compress(values, hn::Mask<Shorts>{static_cast<std::uint16_t>(mask)}), Shorts(), out);
}

#else

// For each mask, the lanes that it sets, first.
alignas(32) inline constexpr auto kPackedLanes = [] {
  std::array<std::array<std::int32_t, 8>, 256> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    std::size_t packed = 0;
    for (std::size_t rest = mask; rest != 0; rest &= rest - 1) table[mask][packed++] = std::countr_zero(rest);
  }
  return table;
}();

HWY_INLINE void store_packed(hn::Vec<Shorts> values, u32 mask, u32* out) {
  hn::StoreU(hn::TableLookupLanes(values, hn::SetTableIndices(Shorts(), kPackedLanes[mask].data())), Shorts(), out);
}

#endif

HWY_INLINE std::size_t count_lanes(u32 mask) { return static_cast<std::size_t>(std::popcount(mask)); }

}  // namespace psphunt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
