#include "engine/construct/list_routines.hpp"

#include <array>

#include "arith/montgomery.hpp"
#include "arith/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/construct/list_routines.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

#include "arith/vector_packing.hpp"

HWY_BEFORE_NAMESPACE();
namespace psphunt::construct::HWY_NAMESPACE {

using namespace psphunt::HWY_NAMESPACE;
using Longs = hn::CappedTag<u64, 4>;

// Emulated vectors are slower than the plain loops that end each routine.
constexpr bool kInVectors = HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128;
constexpr std::size_t kLongLanes = hn::MaxLanes(Longs());

// Multiplying by 1/d mod 2^32 permutes the words and takes the multiples of d to their quotients, which are the words
// up to (2^32 − 1)/d. So a word is a multiple just if its product is that small.
std::size_t pick_multiples(std::span<const u32> numbers, u32 addend, u32 divisor, u32* quotients) {
  const Shorts tag;
  const u32 inverse = word_inverse(divisor);
  const u32 beyond = ~u32{0} / divisor + 1;
  std::size_t count = 0;
  std::size_t i = 0;
#pragma GCC unroll 2
  for (const std::size_t end = kInVectors ? numbers.size() / kShortLanes * kShortLanes : 0; i != end;
       i += kShortLanes) {
    const auto product = hn::Mul(hn::Add(hn::LoadU(tag, &numbers[i]), hn::Set(tag, addend)), hn::Set(tag, inverse));
    const u32 mask = mask_bits(tag, hn::Lt(product, hn::Set(tag, beyond)));
    store_packed(product, mask, quotients + count);
    count += static_cast<std::size_t>(std::popcount(mask));
  }
  for (; i < numbers.size(); ++i) {
    quotients[count] = (numbers[i] + addend) * inverse;
    count += quotients[count] < beyond ? 1 : 0;
  }
  return count;
}

void list_terms(u64 first, u64 step, std::span<const u32> indices, u64* terms) {
  std::size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::Repartition<u32, Longs> halves;
  const auto low = hn::Set(halves, static_cast<u32>(step));
  const auto high = hn::Set(halves, static_cast<u32>(step >> 32));
  for (; kInVectors && i + kLongLanes <= indices.size(); i += kLongLanes) {
    const auto index = hn::BitCast(halves, hn::PromoteTo(Longs(), hn::LoadU(hn::Rebind<u32, Longs>(), &indices[i])));
    const auto product = hn::Add(hn::MulEven(index, low), hn::ShiftLeft<32>(hn::MulEven(index, high)));
    hn::StoreU(hn::Add(product, hn::Set(Longs(), first)), Longs(), terms + i);
  }
#endif
  for (; i < indices.size(); ++i) terms[i] = first + indices[i] * step;
}

ResidueScan pick_passing(std::span<const u64> residues, const u64* moduli, bool minus_one_passes, u32* places) {
  // No residue equals its modulus, so a gap of 0 lets nothing more through.
  const u64 gap = minus_one_passes ? 1 : 0;
  ResidueScan scan = {0, 0};
  auto sums = hn::Zero(Longs());
  std::size_t i = 0;
  for (; kInVectors && i + kShortLanes <= residues.size(); i += kShortLanes) {
    u32 mask = 0;
#pragma GCC unroll 2
    for (std::size_t lane = 0; lane < kShortLanes; lane += kLongLanes) {
      const auto residue = hn::LoadU(Longs(), &residues[i + lane]);
      const auto modulus = hn::LoadU(Longs(), moduli + i + lane);
      const auto minus_one = hn::Eq(hn::Add(residue, hn::Set(Longs(), gap)), modulus);
      mask |= mask_bits(Longs(), hn::Or(hn::Eq(residue, hn::Set(Longs(), 1)), minus_one)) << lane;
      sums = hn::Add(sums, hn::Xor(residue, modulus));
    }
    const auto lanes = hn::LoadU(hn::RebindToSigned<Shorts>(), kPackedLanes[mask].data());
    hn::StoreU(hn::Add(hn::BitCast(Shorts(), lanes), hn::Set(Shorts(), static_cast<u32>(i))), Shorts(),
               places + scan.passed);
    scan.passed += static_cast<std::size_t>(std::popcount(mask));
  }
  scan.checksum = hn::GetLane(hn::SumOfLanes(Longs(), sums));
  for (; i < residues.size(); ++i) {
    places[scan.passed] = static_cast<u32>(i);
    scan.passed +=
        static_cast<std::size_t>(residues[i] == 1) + static_cast<std::size_t>(residues[i] + gap == moduli[i]);
    scan.checksum += residues[i] ^ moduli[i];
  }
  return scan;
}

// With R = ⌈2^32/m⌉, n·R mod 2^32 exceeds 2^32·(n mod m)/m by less than n. So for n < 2^24 − 2^8, its leading 24 bits
// plus 1 are a fraction from (n mod m)/m to below the next m-th.
void pick_by_table(Tagged& list, ResidueTable table) {
  const Shorts tag;
  const u32 reciprocal = ~u32{0} / table.modulus + 1;
  const u32 slope = 2 * reciprocal;
  const u32 start = table.origin * reciprocal + 256;
  const auto [numbers, bits, size] = list;
  const std::size_t in_vectors = kInVectors ? size / kShortLanes * kShortLanes : 0;
  std::size_t kept = 0;
  // Plain loads, between two passes in vectors, are quicker than a gather on most CPUs.
  std::array<u32, 256> words;
  for (std::size_t begin = 0; begin < in_vectors; begin += words.size()) {
    const std::size_t count = std::min(words.size(), in_vectors - begin);
    for (std::size_t i = 0; i < count; i += kShortLanes) {
      const auto product = hn::Mul(hn::LoadU(tag, numbers + begin + i), hn::Set(tag, slope));
      const auto fraction = hn::ShiftRight<8>(hn::Add(product, hn::Set(tag, start)));
      hn::StoreU(hn::ShiftRight<24>(hn::Mul(fraction, hn::Set(tag, table.modulus))), tag, &words[i]);
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < count; ++i) words[i] = table.words[words[i]];
    for (std::size_t i = 0; i < count; i += kShortLanes) {
      const auto left = hn::And(hn::LoadU(tag, bits + begin + i), hn::LoadU(tag, &words[i]));
      const u32 mask = mask_bits(tag, hn::Eq(left, hn::Zero(tag))) ^ ((1U << kShortLanes) - 1);
      store_packed(hn::LoadU(tag, numbers + begin + i), mask, numbers + kept);
      store_packed(left, mask, bits + kept);
      kept += static_cast<std::size_t>(std::popcount(mask));
    }
  }
  for (std::size_t i = in_vectors; i < size; ++i) {
    const u32 left = bits[i] & table.words[((numbers[i] * slope + start) >> 8) * table.modulus >> 24];
    numbers[kept] = numbers[i];
    bits[kept] = left;
    kept += left != 0 ? 1 : 0;
  }
  list.size = kept;
}

const ListRoutines* target_list_routines() {
  static const ListRoutines routines = {pick_multiples, list_terms, pick_passing, pick_by_table};
  return &routines;
}

}  // namespace psphunt::construct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace psphunt::construct {

HWY_EXPORT(target_list_routines);

const ListRoutines& list_routines_for(const PowerKernel& kernel) {
  return *PSPHUNT_VARIANT_FOR(kernel, target_list_routines);
}

}  // namespace psphunt::construct
#endif
