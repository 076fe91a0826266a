#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "cli/parse/text_decoder.hpp"
#include "psphunt/types.hpp"

namespace psphunt::cli {

struct CloseFile {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using InputFile = std::unique_ptr<std::FILE, CloseFile>;

// Throws InputError, whose message starts with `what`.
InputFile open_input(const std::string& path, std::string_view what);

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

}  // namespace psphunt::cli
