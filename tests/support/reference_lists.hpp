#pragma once

#include <cstdlib>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

#include "psphunt/types.hpp"

namespace psphunt::testing {

// Published lists are not ours to ship. PSPHUNT_REFERENCE_DIR names their folder; a test skips where one is absent.
inline std::optional<std::vector<u128>> reference_list(const std::string& file, u128 up_to) {
  const char* folder = std::getenv("PSPHUNT_REFERENCE_DIR");
  if (folder == nullptr) return std::nullopt;
  std::ifstream lines(std::string(folder) + "/" + file);
  if (!lines) return std::nullopt;
  std::vector<u128> numbers;
  for (u64 n = 0; lines >> n && n <= up_to;) numbers.push_back(n);
  return numbers;
}

}  // namespace psphunt::testing
