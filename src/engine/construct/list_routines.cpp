// The passes over lists, in vectors for each instruction set. A plain loop ends each pass, and is its portable twin.
#include "engine/construct/list_routines.hpp"

#include <algorithm>
#include <array>

#include "arith/digest.hpp"
#include "arith/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/construct/list_routines.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

#include "arith/vector_packing.hpp"

HWY_BEFORE_NAMESPACE();
namespace psphunt::construct::HWY_NAMESPACE {

using namespace psphunt::HWY_NAMESPACE;
using Longs = hn::CappedTag<u64, kPackingSlack / 2>;

// Emulated vectors are slower than the plain loops that end each routine.
constexpr bool kInVectors = HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128;
constexpr std::size_t kLongLanes = hn::MaxLanes(Longs());

// How many of a list's entries go in vectors, so many at a time.
constexpr std::size_t in_vectors(std::size_t size, std::size_t step = kShortLanes) {
  return kInVectors ? size / step * step : 0;
}

HWY_INLINE hn::Vec<Shorts> quotients_of(hn::Vec<Shorts> numbers, const Multiples& multiples) {
  return hn::Add(hn::Mul(numbers, hn::Set(Shorts(), multiples.inverse)), hn::Set(Shorts(), multiples.addend));
}

std::size_t pick_multiples(std::span<const u32> numbers, Multiples multiples, u32* quotients) {
  const Shorts tag;
  std::size_t count = 0;
  std::size_t i = 0;
#pragma GCC unroll 2
  for (const std::size_t end = in_vectors(numbers.size()); i != end; i += kShortLanes) {
    const auto product = quotients_of(hn::LoadU(tag, &numbers[i]), multiples);
    const u32 mask = mask_bits(tag, hn::Lt(product, hn::Set(tag, multiples.largest_quotient + 1)));
    store_packed(product, mask, quotients + count);
    count += count_lanes(mask);
  }
  for (; i < numbers.size(); ++i) {
    quotients[count] = multiples.quotient(numbers[i]);
    count += multiples.contain(numbers[i]) ? 1 : 0;
  }
  return count;
}

// Of kVectors vectors, the first `count` numbers are real. Returns how many it wrote.
template <std::size_t kVectors>
HWY_INLINE std::size_t pack_nonmultiples(const u32* numbers, std::size_t count, std::span<const Multiples> sets,
                                         u32* out) {
  const Shorts tag;
  hn::Vec<Shorts> vectors[kVectors];  // std::array would drop the vector type's attributes
  hn::Mask<Shorts> alive[kVectors];
#pragma GCC unroll 4
  for (std::size_t v = 0; v < kVectors; ++v) {
    vectors[v] = hn::LoadU(tag, numbers + v * kShortLanes);
    alive[v] = hn::FirstN(tag, std::min<std::size_t>(count - v * kShortLanes, kShortLanes));
  }
  for (const Multiples& set : sets) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < kVectors; ++v) {
      alive[v] = hn::And(alive[v], hn::Gt(quotients_of(vectors[v], set), hn::Set(tag, set.largest_quotient)));
    }
  }
  std::size_t kept = 0;
#pragma GCC unroll 4
  for (std::size_t v = 0; v < kVectors; ++v) {
    const u32 mask = mask_bits(tag, alive[v]);
    store_packed(vectors[v], mask, out + kept);
    kept += count_lanes(mask);
  }
  return kept;
}

std::size_t drop_multiples(std::span<u32> numbers, std::span<const Multiples> sets) {
  u32* const data = numbers.data();
  std::size_t kept = 0;
  std::size_t i = 0;
  for (const std::size_t end = in_vectors(numbers.size(), 4 * kShortLanes); i != end; i += 4 * kShortLanes) {
    kept += pack_nonmultiples<4>(data + i, 4 * kShortLanes, sets, data + kept);
  }
  for (; kInVectors && i < numbers.size(); i += kShortLanes) {
    kept += pack_nonmultiples<1>(data + i, numbers.size() - i, sets, data + kept);
  }
  for (; i < numbers.size(); ++i) {
    const u32 number = data[kept] = data[i];
    kept += std::ranges::none_of(sets, [number](const Multiples& set) { return set.contain(number); }) ? 1 : 0;
  }
  return kept;
}

std::size_t take_below(u32 limit, std::span<u32> numbers, u32* taken) {
  std::size_t count = 0;
  std::size_t i = 0;
  for (; kInVectors && i < numbers.size(); i += kShortLanes) {
    const u32 real = first_lanes(std::min<std::size_t>(numbers.size() - i, kShortLanes));
    const auto vector = hn::LoadU(Shorts(), &numbers[i]);
    const u32 mask = real & mask_bits(Shorts(), hn::Lt(vector, hn::Set(Shorts(), limit)));
    store_packed(vector, mask, taken + count);
    store_packed(vector, real ^ mask, &numbers[i - count]);
    count += count_lanes(mask);
  }
  for (; i < numbers.size(); ++i) {
    taken[count] = numbers[i - count] = numbers[i];
    count += numbers[i] < limit ? 1 : 0;
  }
  return count;
}

std::size_t list_places(Strides& list, u32 end, std::size_t enough, u32* places, u32* strides) {
  const hn::RebindToSigned<Shorts> signed_tag;
  const auto [next, all_strides, size] = list;
  std::size_t count = 0;
  std::size_t i = 0;
  // Every vector takes as many rounds as the least stride may need, so that the loop's end is predictable.
  u32 rounds = end / all_strides[0] + 1;
  for (; kInVectors && i < size && count < enough; i += kShortLanes) {
    while (u64{rounds - 1} * all_strides[i] > end) --rounds;
    const auto stride = hn::LoadU(Shorts(), all_strides + i);
    auto place = hn::LoadU(Shorts(), next + i);
    for (u32 round = 0; round < rounds; ++round) {
      const auto within =
          hn::RebindMask(Shorts(), hn::Lt(hn::BitCast(signed_tag, place), hn::Set(signed_tag, static_cast<int>(end))));
      const u32 mask = mask_bits(Shorts(), within);
      store_packed(place, mask, places + count);
      store_packed(stride, mask, strides + count);
      count += count_lanes(mask);
      place = hn::IfThenElse(within, hn::Add(place, stride), place);
    }
    hn::StoreU(hn::Sub(place, hn::Set(Shorts(), end)), Shorts(), next + i);
  }
  for (; i < size && count < enough; ++i) {
    u32 place = next[i];
    for (; place < end; place += all_strides[i]) {
      places[count] = place;
      strides[count++] = all_strides[i];
    }
    next[i] = place - end;
  }
  list = {next + i, all_strides + i, size - i};
  return count;
}

std::size_t pick_set_bits(const u32* bits, std::span<u32> places, u32* strides) {
  const Shorts tag;
  std::size_t kept = 0;
  // Plain loads, before a pass in vectors, are quicker than a gather on most CPUs.
  std::array<u32, 256> words;
  const std::size_t end = in_vectors(places.size());
  for (std::size_t begin = 0; begin < end; begin += words.size()) {
    const std::size_t count = std::min(words.size(), end - begin);
    for (std::size_t i = 0; i < count; i += kShortLanes) {
#pragma GCC unroll 16
      for (std::size_t lane = 0; lane < kShortLanes; ++lane) words[i + lane] = bits[places[begin + i + lane] / 32];
    }
    for (std::size_t i = 0; i < count; i += kShortLanes) {
      const auto place = hn::LoadU(tag, &places[begin + i]);
      const auto shifted = hn::Shr(hn::LoadU(tag, &words[i]), hn::And(place, hn::Set(tag, 31)));
      const u32 mask = mask_bits(tag, hn::TestBit(shifted, hn::Set(tag, 1)));
      store_packed(place, mask, &places[kept]);
      store_packed(hn::LoadU(tag, strides + begin + i), mask, strides + kept);
      kept += count_lanes(mask);
    }
  }
  for (std::size_t i = end; i < places.size(); ++i) {
    const u32 place = places[kept] = places[i];
    strides[kept] = strides[i];
    kept += (bits[place / 32] >> place % 32) & 1;
  }
  return kept;
}

// Below 2^50, two roundings leave a quotient within 1/4 of its value, and adding 2^52 makes it the mantissa.
void list_quotients(u64 origin, u32 factor, std::span<const u32> places, const u32* strides, u64* quotients) {
  std::size_t i = 0;
#if HWY_HAVE_FLOAT64
  const hn::Rebind<double, Longs> reals;
  const auto load = [&](const u32* numbers) HWY_ATTR {
    return hn::PromoteTo(reals,
                         hn::BitCast(hn::Rebind<std::int32_t, Longs>(), hn::LoadU(hn::Rebind<u32, Longs>(), numbers)));
  };
  const auto offset = hn::Set(reals, 0x1p52);
  for (const std::size_t end = origin < u64{1} << 49 ? in_vectors(places.size(), kLongLanes) : 0; i != end;
       i += kLongLanes) {
    const auto dividend = hn::Add(load(&places[i]), hn::Set(reals, static_cast<double>(origin)));
    const auto quotient = hn::Div(hn::Mul(dividend, hn::Set(reals, factor)), load(strides + i));
    hn::StoreU(hn::BitCast(Longs(), hn::Xor(hn::Add(quotient, offset), offset)), Longs(), quotients + i);
  }
#endif
  for (; i < places.size(); ++i) quotients[i] = (origin + places[i]) / (strides[i] / factor);
}

u64 digest_pairs(std::span<const u64> keys, const u64* items) {
  u64 sum = 0;
  std::size_t i = 0;
// The other instruction sets have no 64-bit products.
#if HWY_TARGET == HWY_AVX3
  const auto mix = [](hn::Vec<Longs> x) HWY_ATTR {
    x = hn::Mul(hn::Add(x, hn::Set(Longs(), 1)), hn::Set(Longs(), Digest::kMultiplier));
    return hn::Xor(x, hn::ShiftRight<Digest::kShift>(x));
  };
  auto sums = hn::Zero(Longs());
  for (const std::size_t end = in_vectors(keys.size(), kLongLanes); i != end; i += kLongLanes) {
    sums = hn::Add(sums, mix(hn::Add(mix(hn::LoadU(Longs(), &keys[i])), hn::LoadU(Longs(), items + i))));
  }
  sum = hn::GetLane(hn::SumOfLanes(Longs(), sums));
#endif
  Digest rest;
  for (; i < keys.size(); ++i) rest.add(keys[i], items[i]);
  return sum + rest.value();
}

void list_terms(u64 first, u64 step, std::span<const u32> indices, u64* terms) {
  std::size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
  for (const std::size_t end = in_vectors(indices.size(), kLongLanes); i != end; i += kLongLanes) {
    const auto index = hn::PromoteTo(Longs(), hn::LoadU(hn::Rebind<u32, Longs>(), &indices[i]));
#if HWY_TARGET == HWY_AVX3
    const auto product = hn::Mul(index, hn::Set(Longs(), step));
#else
    const hn::Repartition<u32, Longs> halves;
    const auto times = [&](u64 half) HWY_ATTR {
      return hn::MulEven(hn::BitCast(halves, index), hn::Set(halves, static_cast<u32>(half)));
    };
    const auto product = hn::Add(times(step), hn::ShiftLeft<32>(times(step >> 32)));
#endif
    hn::StoreU(hn::Add(product, hn::Set(Longs(), first)), Longs(), terms + i);
  }
#endif
  for (; i < indices.size(); ++i) terms[i] = first + indices[i] * step;
}

ResidueScan pick_passing(std::span<const u64> residues, const u64* moduli, u64 wanted, bool minus_one_passes,
                         u32* places) {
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
      mask |= mask_bits(Longs(), hn::Or(hn::Eq(residue, hn::Set(Longs(), wanted)), minus_one)) << lane;
      sums = hn::Add(sums, hn::Xor(residue, modulus));
    }
    store_packed(hn::Add(hn::Iota(Shorts(), 0), hn::Set(Shorts(), static_cast<u32>(i))), mask, places + scan.passed);
    scan.passed += count_lanes(mask);
  }
  scan.checksum = hn::GetLane(hn::SumOfLanes(Longs(), sums));
  for (; i < residues.size(); ++i) {
    places[scan.passed] = static_cast<u32>(i);
    scan.passed +=
        static_cast<std::size_t>(residues[i] == wanted) + static_cast<std::size_t>(residues[i] + gap == moduli[i]);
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
  const std::size_t end = in_vectors(size);
  std::size_t kept = 0;
  // Plain loads, between two passes in vectors, are quicker than a gather on most CPUs.
  std::array<u32, 256> words;
  for (std::size_t begin = 0; begin < end; begin += words.size()) {
    const std::size_t count = std::min(words.size(), end - begin);
    for (std::size_t i = 0; i < count; i += kShortLanes) {
      const auto product = hn::Mul(hn::LoadU(tag, numbers + begin + i), hn::Set(tag, slope));
      const auto fraction = hn::ShiftRight<8>(hn::Add(product, hn::Set(tag, start)));
      hn::StoreU(hn::ShiftRight<24>(hn::Mul(fraction, hn::Set(tag, table.modulus))), tag, &words[i]);
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < count; ++i) words[i] = table.words[words[i]];
    for (std::size_t i = 0; i < count; i += kShortLanes) {
      const auto left = hn::And(hn::LoadU(tag, bits + begin + i), hn::LoadU(tag, &words[i]));
      const u32 mask = mask_bits(tag, hn::Eq(left, hn::Zero(tag))) ^ kAllLanes;
      store_packed(hn::LoadU(tag, numbers + begin + i), mask, numbers + kept);
      store_packed(left, mask, bits + kept);
      kept += count_lanes(mask);
    }
  }
  for (std::size_t i = end; i < size; ++i) {
    const u32 left = bits[i] & table.words[((numbers[i] * slope + start) >> 8) * table.modulus >> 24];
    numbers[kept] = numbers[i];
    bits[kept] = left;
    kept += left != 0 ? 1 : 0;
  }
  list.size = kept;
}

const ListRoutines* target_list_routines() {
  static const ListRoutines routines = {pick_multiples, drop_multiples, take_below, list_places,  pick_set_bits,
                                        list_quotients, digest_pairs,   list_terms, pick_passing, pick_by_table};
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
