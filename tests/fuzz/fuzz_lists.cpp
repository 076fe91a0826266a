#include <memory>

#include "fuzzing.hpp"
#include "request/lists/number_list.hpp"

using namespace psphunt::request;
using namespace psphunt::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string bytes(text_of(data, size));
  if (bytes.empty()) return 0;
  const std::vector<ListOptions> choices = {{},
                                            {"2", {}},
                                            {"x", {}},
                                            {{}, Reading::product},
                                            {{}, Reading::all},
                                            {{}, Reading::grouped},
                                            {"1", Reading::product}};
  for (const ListOptions& options : choices) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(fmemopen(bytes.data(), size, "r"), std::fclose);
    unless_refused([&] {
      NumberList list({file.get(), "list"}, options, require_printable);
      while (const auto number = list.next()) require(value_of(*number) >= 0);
      return list.bad_lines();
    });
  }
  return 0;
}
