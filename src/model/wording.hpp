// A search, its result and its cost, in words.
#pragma once

#include <string>
#include <vector>

#include "model/ledger.hpp"

namespace psphunt {

// Such as "bases 2, 7, 61" or "the first 20 prime bases".
std::string bases_in_words(const std::vector<u64>& bases);

// Such as "rule selfridge" or "P = 1, Q = -1".
std::string describe(const LucasParameters& parameters);
// The bases and the Lucas parameters, each after a space: " to base 2 (rule selfridge)".
std::string parameters_in_words(const Criterion& criterion);

// As --factors takes it, such as "3", "3..5" or "4..", for a criterion that limits the factors.
std::string factor_range_of(const Criterion& criterion);

// Such as "strong pseudoprimes to bases 2, 7, 61". Different criteria have different descriptions.
std::string describe(const Criterion& criterion);

// Such as "1 to 2047".
std::string describe(Range range);
// The first few, and how many more there are.
std::string describe(const std::vector<Range>& ranges);

inline constexpr std::string_view kUnprovedRule =
    "This rests on the unproved Baillie-PSW test: a composite that passes it would be missing.";

// What a store with this ledger and `count` finds shows, as one or two sentences.
std::string statement_of(const Ledger& ledger, u64 count);

// What the store lacks to be complete, a phrase for each unfinished segment and each gap between segments.
std::vector<std::string> missing_work(const Ledger& ledger);

// Those of all segments, each once.
std::vector<std::string> theorems_of(const Ledger& ledger);

// The versions and commits of psphunt that did the work, each once.
std::vector<std::string> builds_of(const Ledger& ledger);

// Amounts for people to read, to two or three digits.

// "1 rung", "3 rungs".
std::string count_of(u64 count, std::string_view noun);

// "0.35 s", "12 s", "4.5 min", "3.2 h", "17 days", "2.1e+06 years".
std::string format_duration(double seconds);

// "512 B", "1.5 MB", "2.3 TB".
std::string format_bytes(double bytes);

}  // namespace psphunt
