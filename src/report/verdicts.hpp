// What `verify`, `first` and `design` write.
#pragma once

#include <string>

#include "psphunt/tasks.hpp"
#include "tasks/design/design.hpp"
#include "tasks/verify/verify.hpp"

namespace psphunt {

// Fit to paste into a code review.
std::string verdict_text(const SearchRequest& request, const Verdict& verdict);
std::string verdict_text(const Routine& routine, const Verdict& verdict);

// A line of a verdict. The text may hold a user's own, such as the name of a file.
std::string labelled_line(std::string_view label, std::string_view line);

// The first number past the range, which may be 2^128.
std::string strict_bound(Range range);

// Such as "2047 = 23 * 89".
std::string in_words(const Counterexample& counterexample);

// A sentence. Requires some cases.
std::string in_words(const ZeroBaseCases& cases);

struct JudgedRoutine {
  Routine routine;
  Verdict verdict;
  std::string file = {};  // empty if there is none
};

// Whether all of them hold. It has no rungs.
Verdict joint_verdict(const std::vector<JudgedRoutine>& routines);

// One object, for one routine or several.
std::string verdicts_json(const std::vector<JudgedRoutine>& routines);

inline constexpr std::string_view kVectorsHeader = "n,is_prime,why";
std::string vectors_csv(const std::vector<tasks::TestVector>& vectors);

// A design as a routine file, or as source code that needs no library.

// Code needs a design that was made for it, and so goes on to 2^64.
std::string design_text(const tasks::DesignedRoutine& design, DesignForm form);

}  // namespace psphunt
