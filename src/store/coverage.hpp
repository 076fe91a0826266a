// What a ledger says has been searched.
#pragma once

#include <vector>

#include "engine/ledger.hpp"

namespace psphunt {

// What is left of `whole` without the pieces, whose starts ascend.
std::vector<Range> without_pieces(Range whole, const std::vector<Range>& pieces);

const Criterion& criterion_of(const Ledger& ledger);

// From the start of the first segment to the end of the last. A merge can leave gaps between segments.
Range range_of(const Ledger& ledger);

// The parts of `range` in which the store may lack a pseudoprime, ascending. A construct segment vouches for nothing
// until it is finished; a sieve segment vouches for each finished unit.
std::vector<Range> gaps_in(const Ledger& ledger, Range range);

// Whether range_of(ledger) has no gap.
bool is_complete(const Ledger& ledger);

std::vector<LedgerEntry> entries_by_id(const Segment& segment);

// The intervals of the units' domain of which every part is finished, ascending.
std::vector<Range> finished_intervals(const Segment& segment);

// The ids of the unfinished units, as ascending runs.
std::vector<Range> missing_units(const Segment& segment);

}  // namespace psphunt
