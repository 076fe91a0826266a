// Reading a list row by row, and telling of its bad lines.
#include "request/lists/number_list.hpp"

#include <fmt/format.h>

#include "request/text.hpp"

namespace psphunt::request {
namespace {

// A shortcut for the lines of a long list or b-file.
std::optional<u128> number_in_clean_line(std::string_view line, const Layout& layout) {
  if (layout.place == Layout::Place::whole_row) return short_decimal(line);
  const std::size_t gap = line.find(layout.separator);
  if (layout.place != Layout::Place::after_index || gap == std::string_view::npos) return std::nullopt;
  return short_decimal(line.substr(0, gap)) ? short_decimal(line.substr(gap + 1)) : std::nullopt;
}

}  // namespace

NumberList::NumberList(LineReader lines, const ListOptions& options, Report report)
    : lines_(std::move(lines)), report_(std::move(report)) {
  constexpr std::size_t kSampleRows = 40;
  std::vector<Row> sample;
  for (auto line = lines_.next(); line; line = lines_.next()) {
    if (Row row = row_from(*line, lines_); !row.text.empty()) sample.push_back(std::move(row));
    if (sample.size() == kSampleRows) break;
  }
  try {
    layout_ = detect_layout(sample, options);
  } catch (const InputError& error) {
    throw InputError(lines_.name(), error.what(), ", ");
  }
  sampled_.assign(sample.begin(), sample.end());
  for (std::size_t i = 0; i < layout_.titles; ++i, sampled_.pop_front()) {
    const Row& title = sampled_.front();
    report_(fmt::format("{}: {} is skipped as a title", lines_.place_of(title.line_number), in_quotes(title.text)));
  }
}

std::optional<ListedNumber> NumberList::next() {
  while (true) {
    if (!unread_.empty()) {
      if (auto number = next_in_row()) return number;
    } else if (!sampled_.empty()) {
      take_row(sampled_.front());
      sampled_.pop_front();
    } else if (const auto line = lines_.next()) {
      if (const auto n = number_in_clean_line(*line, layout_)) return *n;
      take_row(row_from(*line, lines_));
    } else {
      return std::nullopt;
    }
  }
}

std::optional<std::pair<Row, std::vector<std::string>>> NumberList::next_row() {
  while (true) {
    if (sampled_.empty()) {
      const auto line = lines_.next();
      if (!line) return std::nullopt;
      sampled_.push_back(row_from(*line, lines_));
    }
    Row row = std::move(sampled_.front());
    sampled_.pop_front();
    if (row.text.empty()) continue;
    line_number_ = row.line_number;
    try {
      std::vector<std::string> texts =
          is_digit_run(row.text) ? std::vector{row.text} : numbers_in_row(row.text, layout_);
      if (!texts.empty()) return std::pair(std::move(row), std::move(texts));
    } catch (const InputError& error) {
      throw at_line(error);
    }
  }
}

InputError NumberList::at_line(const InputError& error) const { return {lines_.place_of(line_number_), error.what()}; }

void NumberList::take_row(const Row& row) {
  if (row.text.empty()) return;
  line_number_ = row.line_number;
  try {
    for (std::string& text : numbers_in_row(row.text, layout_)) unread_.push_back(std::move(text));
  } catch (const InputError& error) {
    report_bad_line(error);
  }
}

std::optional<ListedNumber> NumberList::next_in_row() {
  try {
    ListedNumber number = number_in_cell(unread_.front());
    unread_.pop_front();
    return number;
  } catch (const InputError& error) {
    unread_.clear();
    report_bad_line(error);
    return std::nullopt;
  }
}

void NumberList::report_bad_line(const InputError& error) {
  constexpr u64 kMaxBadLines = 100;
  report_(at_line(error).what());
  if (++bad_lines_ == kMaxBadLines) {
    throw InputError(fmt::format("{} has {} bad lines, and the rest of it was not read", lines_.name(), bad_lines_));
  }
}

}  // namespace psphunt::request
