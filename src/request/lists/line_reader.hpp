// Text files of any length, line by line.
#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "psphunt/types.hpp"
#include "request/text.hpp"

namespace psphunt::request {

struct CloseFile {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using InputFile = std::unique_ptr<std::FILE, CloseFile>;

// Throws InputError, with the origin of the path.
InputFile open_input(const std::string& path, const std::string& origin);

// The lines of a text file of any length, in constant memory: as TextDecoder reads it, with LF, CRLF or CR.
class LineReader {
 public:
  static constexpr std::size_t kMaxLineBytes = std::size_t{1} << 20;

  // The file stays the caller's. `name` is for messages.
  LineReader(std::FILE* file, std::string name);

  // Without its ending, and valid until the next call. Throws InputError for a file that is not text.
  std::optional<std::string_view> next();

  // Of the line last given, from 1.
  [[nodiscard]] u64 line_number() const { return line_number_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  // Such as "list.txt, line 4".
  [[nodiscard]] std::string place_of(u64 line) const { return name_ + ", line " + std::to_string(line); }

 private:
  bool refill();

  std::FILE* file_;
  std::string name_;
  TextDecoder decoder_;
  std::string text_;
  std::size_t at_ = 0;
  bool after_return_ = false;
  u64 line_number_ = 0;
};

}  // namespace psphunt::request
