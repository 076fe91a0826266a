// What a store is: its question, its coverage, and who computed it.
#pragma once

#include <string>

#include "store/reader.hpp"

namespace psphunt {

std::string summary_text(const StoreReader& store);
std::string summary_json(const StoreReader& store);

}  // namespace psphunt
