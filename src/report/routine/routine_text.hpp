// What `verify` writes about a routine.
#pragma once

#include "tasks/routine/test_vectors.hpp"

namespace psphunt {

std::string routine_verdict_text(const JudgedRoutine& judged);

// One object, for one routine or several.
std::string verdicts_json(const std::vector<JudgedRoutine>& routines);

inline constexpr std::string_view kVectorsHeader = "n,is_prime,why";
std::string vectors_csv(const std::vector<TestVector>& vectors);

}  // namespace psphunt
