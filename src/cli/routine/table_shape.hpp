#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace psphunt::cli {

// A list is only its numbers, but in a table it matters which of them share a row, and in which order the rows come.
// This refuses a file whose punctuation says anything but "a row a line". Both functions throw InputError.
class TableShape {
 public:
  // `bases` are the texts that the reader of lists has found in the line, and `origin` is for messages.
  void check_line(std::string_view line, const std::vector<std::string>& bases, const std::string& origin);
  // For what only all the lines together can show.
  void check_whole() const;

 private:
  std::size_t rows_ = 0;
  std::size_t closed_rows_ = 0;  // those with a closing bracket
  bool last_is_closed_ = false;
  std::optional<std::string> first_unclosed_;
  bool has_brackets_ = false;
  std::set<char> parting_;                    // the separators that some row shows to part bases, as 2,3 does
  std::map<char, std::string> first_doubts_;  // for each separator, a row such as 15,591
};

}  // namespace psphunt::cli
