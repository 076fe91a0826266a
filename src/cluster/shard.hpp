#pragma once

#include "arith/integer.hpp"

namespace psphunt::cluster {

// Shard `index` of `count`, from 1, has every count-th unit. Units cost about the same, and so do shards. A unit's
// ticket is its place in its shard.
struct Shard {
  u64 index = 1;
  u64 count = 1;

  [[nodiscard]] bool holds(u64 unit_id) const { return unit_id % count == index - 1; }
  [[nodiscard]] u64 size(u64 unit_count) const { return unit_count < index ? 0 : (unit_count - index) / count + 1; }
  [[nodiscard]] u64 ticket_of(u64 unit_id) const { return unit_id / count; }
  [[nodiscard]] u64 unit_id_of(u64 ticket) const { return ticket * count + index - 1; }
};

}  // namespace psphunt::cluster
