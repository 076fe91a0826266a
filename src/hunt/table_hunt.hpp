// The hunt for a hash and a table of bases, as docs/design.md describes it.
#pragma once

#include <numeric>
#include <string>
#include <vector>

#include "hunt/suspects.hpp"

namespace psphunt::hunt {

// The hash of a designed table. A multiplication sends n to one of up to eight groups of rows. Each group has a seed, a
// byte, by which it deals its numbers out among its rows; so a group that fails can be dealt again by itself.
struct DesignedHash {
  static constexpr u64 kSeeds = 256;

  [[nodiscard]] u64 groups() const { return std::gcd(rows, u64{8}); }
  [[nodiscard]] u64 rows_a_group() const { return rows / groups(); }

  // n·multiplier mod 2^32, times the number of groups. The high half is the group, and the low half the place in it.
  [[nodiscard]] static u64 spread(u128 n, u32 multiplier, u64 groups) {
    return u32{static_cast<u32>(n) * multiplier} * groups;
  }
  [[nodiscard]] static u64 row_in_group(u32 place, u64 seed, u64 rows_a_group) {
    return static_cast<u32>(place * (2 * seed + 1)) * rows_a_group >> 32;
  }

  // Names and their values, of which the last is the row. They mean the same in a routine file, C, Rust and Python, and
  // no value exceeds 64 bits.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> assignments() const;
  // For a routine file.
  [[nodiscard]] std::string text() const;

  u64 rows = 1;
  u32 multiplier = 1;
  u64 seeds = 0;  // that of group g is byte g
};

// What a try has made of one group of the rows.
struct FilledGroup {
  u64 shortfall = 0;  // the rows that have no base; the other members count only if there is none
  u32 multiplier = 1;
  u64 seed = 0;
  std::vector<u64> bases = {};
};

// The job has the range, the trial limit and the fixed bases, if any. Nothing if it was stopped.
std::optional<FilledGroup> try_for_group(const Job& job, const Suspects& suspects, u64 table_rows, u64 group,
                                         Try& attempt);

}  // namespace psphunt::hunt
