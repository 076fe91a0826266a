// What all reports share: a user's text made harmless, and tables in columns.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace psphunt {

// A user's text as valid UTF-8 that can neither steer a terminal nor pass for ours. Control characters, and bytes that
// are not UTF-8, are written out as \xNN.
std::string printable(std::string_view text);

// The rows of a table, with the headings first.
using Cells = std::vector<std::vector<std::string>>;

// Columns aligned to the right. After the first, they stand in groups of `group_size`, with a wider gap between groups.
std::string text_table(const Cells& cells, std::size_t group_size = 1);

}  // namespace psphunt
