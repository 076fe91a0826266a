#pragma once

#include <string_view>

namespace psphunt::cli {

// Tells the user something that is no result: one line on standard error, after "psphunt: ".
void notice(std::string_view text);

}  // namespace psphunt::cli
