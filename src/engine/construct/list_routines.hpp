// The passes over lists that feed a power kernel and read its results.
#pragma once

#include <span>

#include "arith/power_kernel.hpp"

namespace psphunt::construct {

struct ResidueScan {
  std::size_t passed;
  u64 checksum;  // the wrapping sum of residue xor modulus
};

// Numbers x below 2^22, each with a word of bits.
struct Tagged {
  u32* numbers;
  u32* bits;
  std::size_t size;
};

// A word for each residue of origin + 2x. The origin is below the modulus, and that at most 256.
struct ResidueTable {
  const u32* words;
  u32 modulus;
  u32 origin;
};

// Those that pick may write up to kPackingSlack entries past the last.
struct ListRoutines {
  // Writes (x + addend)/divisor for each x where that is whole, in order, and returns how many. The divisor is odd, and
  // the sums are below 2^32.
  std::size_t (*pick_multiples)(std::span<const u32> numbers, u32 addend, u32 divisor, u32* quotients);

  // terms[i] = first + indices[i]·step mod 2^64
  void (*list_terms)(u64 first, u64 step, std::span<const u32> indices, u64* terms);

  // Writes the places of the residues that are 1, or also −1, ascending.
  ResidueScan (*pick_passing)(std::span<const u64> residues, const u64* moduli, bool minus_one_passes, u32* places);

  // Keeps of each number's bits those that are set in its word of the table, and drops the numbers that have none left.
  void (*pick_by_table)(Tagged& list, ResidueTable table);
};

// Vector code, unless the kernel is the portable one.
const ListRoutines& list_routines_for(const PowerKernel& kernel);

}  // namespace psphunt::construct
