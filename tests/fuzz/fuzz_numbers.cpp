#include "fuzzing.hpp"
#include "request/values.hpp"

using namespace psphunt::request;
using namespace psphunt::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text = text_of(data, size);
  if (const auto n = unless_refused([&] { return parse_integer(text); })) require(parse_integer(n->get_str()) == *n);
  if (const auto time = unless_refused([&] { return parse_duration(text); })) require(time->count() > 0);
  return 0;
}
