// Combines periodic bit patterns a stripe at a time, and lists the bits that survive.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "arith/power_kernel.hpp"

namespace psphunt::construct {

inline constexpr u32 kStripeBytes = 256;
inline constexpr u32 kStripeBits = 8 * kStripeBytes;

// A cursor in a pattern that repeats after `period` bytes, and is written out for a stripe beyond that.
struct PatternCursor {
  const std::uint8_t* bytes;
  u32 offset;
  u32 period;
  u32 advance;  // kStripeBytes mod period
  bool ends_clause;
};

struct Clauses {
  std::span<PatternCursor> single;  // a bit survives if it is set in each of these,
  std::span<PatternCursor> parity;  // and in the exclusive or of each run of these
};

// Room for the survivors of so many stripes.
struct SieveRoom {
  explicit SieveRoom(u32 stripes) : places(stripes * kStripeBits + kPackingSlack), words(places.size()) {}

  std::vector<u32> places;
  std::vector<u32> words;
};

// The numbers of the surviving bits below `bits`, in any order. It moves the cursors on by whole stripes.
using BitSieve = std::span<const u32> (*)(Clauses clauses, u32 bits, SieveRoom& room);

// Vector code, unless the kernel is the portable one.
BitSieve bit_sieve_for(const PowerKernel& kernel);

}  // namespace psphunt::construct
