#pragma once

#include <gmpxx.h>

#include <deque>
#include <functional>
#include <variant>

#include "cli/lists/layout.hpp"
#include "cli/lists/line_reader.hpp"

namespace psphunt::cli {

// GMP's kind holds only numbers from 2^128 up.
using ListedNumber = std::variant<u128, mpz_class>;

ListedNumber listed_number(const mpz_class& n);
mpz_class value_of(const ListedNumber& number);

// The numbers of a plain list, an OEIS b-file or a table, one by one and in constant memory.
class NumberList {
 public:
  using Report = std::function<void(const std::string&)>;

  // `report` is told of each title and each bad line, with its number. For `column`, see detect_layout().
  NumberList(LineReader lines, const std::optional<std::string>& column, Report report);

  // Goes on after a bad line, but throws InputError after a hundred.
  std::optional<ListedNumber> next();

  [[nodiscard]] u64 bad_lines() const { return bad_lines_; }

 private:
  void read_content(std::string_view content, u64 line_number);

  LineReader lines_;
  Report report_;
  Layout layout_;
  std::deque<std::pair<std::string, u64>> sampled_;  // read ahead to find the layout, with their line numbers
  std::deque<ListedNumber> ready_;
  u64 bad_lines_ = 0;
};

}  // namespace psphunt::cli
