// The parts of our pages. Arguments named `text` are escaped; those named `html` are not.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/text.hpp"

namespace psphunt::html {

std::string escaped(std::string_view text);

std::string element(std::string_view tag, std::string_view text, std::string_view css_class = "");
std::string note(std::string_view text);
std::string bullet_list(const std::vector<std::string>& texts);

// The first row is the heading. `alignment` has a letter a column, l or r; the last one also serves those after it.
// A long table is folded, with a button that shows all its rows.
std::string table(const Cells& texts, std::string_view alignment);

struct Figure {
  std::string value;
  std::string label;
};
std::string figures(const std::vector<Figure>& texts);

std::string section(std::string_view id, std::string_view heading_text, std::string_view html);
// Sections in two columns, where the page is wide enough.
std::string side_by_side(std::string_view html);

// A whole page, which has no script and may load nothing.
std::string page(std::string_view title_text, std::string_view html);

// Such as "1,234,567".
std::string with_commas(unsigned long long count);

}  // namespace psphunt::html
