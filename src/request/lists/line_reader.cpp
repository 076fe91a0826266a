// Lines from blocks of decoded text, and advice for files that are no text.
#include "request/lists/line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

namespace psphunt::request {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 6> kOtherKindsOfFile = {{
    {"\x1f\x8b", "is compressed: pipe it in, as in zcat FILE | psphunt check --file -"},
    {"BZh", "is compressed: pipe it in, as in bzcat FILE | psphunt check --file -"},
    {"\xfd\x37zXZ", "is compressed: pipe it in, as in xzcat FILE | psphunt check --file -"},
    {"\x28\xb5\x2f\xfd", "is compressed: pipe it in, as in zstdcat FILE | psphunt check --file -"},
    {"PK\x03\x04", "is a zip archive or a workbook: unpack it, or save it as CSV"},
    {"\x89HDF", "is an HDF5 file: list a store with psphunt query"},
}};

}  // namespace

InputFile open_input(const std::string& path, const std::string& origin) {
  InputFile file(std::fopen(path.c_str(), "rb"));
  if (!file) throw InputError(origin, fmt::format("cannot read {}: {}", path, std::generic_category().message(errno)));
  return file;
}

LineReader::LineReader(std::FILE* file, std::string name) : file_(file), name_(std::move(name)) {}

std::optional<std::string_view> LineReader::next() {
  for (std::size_t length = 0;;) {
    if (after_return_ && at_ < text_.size()) {
      if (text_[at_] == '\n') ++at_;
      after_return_ = false;
    }
    const std::string_view rest = std::string_view(text_).substr(at_);
    const std::string_view to_line_feed = rest.substr(0, rest.find('\n', length));
    length = std::min(to_line_feed.find('\r', length), to_line_feed.size());
    if (length > kMaxLineBytes) {
      throw InputError(place_of(line_number_ + 1), "the line is longer than 1 MiB");
    }
    const bool is_ended = length < rest.size();
    if (!is_ended && refill()) continue;
    if (!is_ended && length == 0) return std::nullopt;
    const std::string_view line = std::string_view(text_).substr(at_, length);
    after_return_ = is_ended && rest[length] == '\r';
    at_ += length + (is_ended ? 1 : 0);
    ++line_number_;
    return line;
  }
}

bool LineReader::refill() {
  if (std::feof(file_) != 0) return false;
  std::string block(std::size_t{1} << 16, '\0');
  block.resize(std::fread(block.data(), 1, block.size(), file_));
  if (std::ferror(file_) != 0) {
    throw InputError(fmt::format("cannot read {}: {}", name_, std::generic_category().message(errno)));
  }
  for (const auto& [start, advice] : kOtherKindsOfFile) {
    if (line_number_ == 0 && block.starts_with(start)) throw InputError(fmt::format("{} {}", name_, advice));
  }
  text_.erase(0, std::exchange(at_, 0));
  text_ += decoder_.decode(block, std::feof(file_) != 0);
  if (line_number_ == 0) refuse_null_characters(text_, name_);
  return true;
}

}  // namespace psphunt::request
