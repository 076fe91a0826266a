#include "cli/routine/table_shape.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/parse/typed_text.hpp"
#include "psphunt/types.hpp"

namespace psphunt::cli {
namespace {

constexpr std::string_view kOpeningBrackets = "{[(";
constexpr std::string_view kClosingBrackets = "}])";

bool has_any_of(std::string_view text, std::string_view signs) {
  return text.find_first_of(signs) != std::string_view::npos;
}

// The text before the first base, between each two, and after the last. A declaration may have digits too, so the bases
// are found from the end.
std::vector<std::string_view> gaps_around(const std::vector<std::string>& bases, std::string_view line) {
  line = line.substr(0, line.find("//"));
  std::vector<std::string_view> gaps(bases.size() + 1);
  for (std::size_t i = bases.size(); i-- > 0;) {
    const std::size_t start = std::min(line.rfind(bases[i]), line.size());
    gaps[i + 1] = line.substr(std::min(start + bases[i].size(), line.size()));
    line = line.substr(0, start);
  }
  gaps.front() = line;
  return gaps;
}

// In threes, or in twos before the last three, as in India.
bool could_be_digit_groups(const std::vector<std::string>& texts) {
  const auto is_middle_group = [](const std::string& text) { return text.size() == 2 || text.size() == 3; };
  return std::ranges::all_of(texts, is_digit_run) && texts.front().size() <= 3 && texts.back().size() == 3 &&
         std::all_of(texts.begin() + 1, texts.end(), is_middle_group);
}

bool could_group_digits(std::string_view gap) { return gap == "," || gap == " "; }

}  // namespace

void TableShape::check_line(std::string_view line, const std::vector<std::string>& bases, const std::string& origin) {
  const auto where = [&] { return fmt::format("{}: {}", origin, in_quotes(line)); };
  const std::vector<std::string_view> gaps = gaps_around(bases, line);
  const std::string_view before = trimmed(gaps.front());
  if (has_any_of(before, "=:<") && (rows_ > 0 || before.starts_with('[')))
    throw InputError(where() + " has a label; put the rows in their order, from row 0, without labels");
  const bool is_bracketed = has_any_of(before, kOpeningBrackets);
  has_brackets_ |= is_bracketed;

  const bool has_one_separator =
      std::all_of(gaps.begin() + 1, gaps.end() - 1, [&](auto gap) { return gap == gaps[1]; });
  for (std::size_t i = 1; i < bases.size(); ++i) {
    if (has_any_of(gaps[i], kOpeningBrackets) || has_any_of(gaps[i], kClosingBrackets) ||
        (has_brackets_ && has_any_of(gaps[i], ";")))
      throw InputError(where() + " has several rows; put each on a line of its own");
    if (!has_one_separator && could_group_digits(gaps[i]) && could_be_digit_groups({bases[i - 1], bases[i]}))
      throw InputError(where() + " may have digits in groups: write them ungrouped, and part all bases alike");
  }
  if (bases.size() > 1 && has_one_separator && could_group_digits(gaps[1])) {
    const char separator = gaps[1].front();
    if (!could_be_digit_groups(bases)) {
      parting_.insert(separator);
    } else if (!is_bracketed && !first_doubts_.contains(separator)) {
      first_doubts_[separator] = where();
    }
  }

  ++rows_;
  last_is_closed_ = has_any_of(gaps.back(), kClosingBrackets);
  closed_rows_ += last_is_closed_ ? 1 : 0;
  if (!last_is_closed_ && !first_unclosed_) first_unclosed_ = where();
}

void TableShape::check_whole() const {
  // The bracket after the last row may be that of the whole array.
  if (first_unclosed_ && closed_rows_ > (last_is_closed_ ? 1 : 0))
    throw InputError(*first_unclosed_ + " does not end in a bracket, as other rows do; put each row on one line");
  for (const auto& [separator, where] : first_doubts_) {
    if (parting_.contains(separator)) continue;
    throw InputError(
        where +
        " may be one base with its digits in groups, or several bases; take the groups out, or part the bases with ;");
  }
}

}  // namespace psphunt::cli
