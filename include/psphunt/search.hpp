// One search, with a callback for each find.
#pragma once

#include <functional>

#include "psphunt/types.hpp"

#pragma GCC visibility push(default)
namespace psphunt {

// Finds every pseudoprime in the range with the cheaper engine, on `threads` threads or, for 0, on all allowed cores.
// It starts no MPI, writes nothing and leaves signals alone.
//
// `found` is called on the caller's thread, once for each pseudoprime, in no particular order. If it returns false,
// the search stops and returns false. The bases may be in any order. Throws InputError for an impossible request.
bool search(const Criterion& criterion, Range range, const std::function<bool(const Pseudoprime&)>& found,
            unsigned threads = 0);

}  // namespace psphunt
#pragma GCC visibility pop
