// The numbers of a list in any layout, one by one and in constant memory.
#pragma once

#include <deque>
#include <functional>

#include "request/lists/layout.hpp"
#include "request/lists/line_reader.hpp"
#include "request/lists/row.hpp"

namespace psphunt::request {

class NumberList {
 public:
  using Report = std::function<void(const std::string&)>;

  // `report` is told of each title and each bad line, with its number. Throws InputError as detect_layout() does.
  NumberList(LineReader lines, const ListOptions& options, Report report);

  // Goes on after a bad line, but throws InputError after a hundred.
  std::optional<ListedNumber> next();

  // In place of next(), for a table whose rows matter: the next row that has numbers, and their texts.
  // Throws InputError at a bad line.
  std::optional<std::pair<Row, std::vector<std::string>>> next_row();

  [[nodiscard]] u64 bad_lines() const { return bad_lines_; }

 private:
  void take_row(const Row& row);
  [[nodiscard]] InputError at_line(const InputError& error) const;
  std::optional<ListedNumber> next_in_row();
  void report_bad_line(const InputError& error);

  LineReader lines_;
  Report report_;
  Layout layout_;
  std::deque<Row> sampled_;  // read ahead to find the layout
  // The rest of the current row. It is kept as text, since a short formula may stand for a very long number.
  std::deque<std::string> unread_;
  u64 line_number_ = 0;
  u64 bad_lines_ = 0;
};

}  // namespace psphunt::request
