#include <memory>

#include "cli/lists/number_list.hpp"
#include "fuzzing.hpp"

using namespace psphunt::cli;
using namespace psphunt::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string bytes(text_of(data, size));
  if (bytes.empty()) return 0;
  for (const std::optional<std::string>& column : {std::optional<std::string>(), {"2"}, {"x"}}) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(fmemopen(bytes.data(), size, "r"), std::fclose);
    unless_refused([&] {
      NumberList list({file.get(), "list"}, column, require_printable);
      while (const auto number = list.next()) require(value_of(*number) >= 0);
      return list.bad_lines();
    });
  }
  return 0;
}
