// A caller of the library fills in the types by hand, so nothing about them is taken on trust.
#pragma once

#include <algorithm>

#include "primality/base_list.hpp"

namespace psphunt::library {

inline void require(bool holds, const char* rule) {
  if (!holds) throw InputError(rule);
}

inline Criterion checked(Criterion criterion) {
  std::vector<u64>& bases = criterion.bases;
  std::sort(bases.begin(), bases.end());
  bases.erase(std::unique(bases.begin(), bases.end()), bases.end());
  require(bases.empty() == (criterion.test == Test::carmichael), "carmichael takes no bases, and other tests need one");
  require(bases.empty() || bases.front() >= 2, "a base is at least 2");
  require(bases.size() <= kMaxBases, "there are at most 10,000 bases");
  return criterion;
}

inline Range checked(Range range) {
  require(range.from <= range.to, "the range starts after its end");
  return range;
}

}  // namespace psphunt::library
