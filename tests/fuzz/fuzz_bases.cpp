#include <algorithm>

#include "fuzzing.hpp"
#include "request/values.hpp"

using namespace psphunt;
using namespace psphunt::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (const auto bases = unless_refused([&] { return request::parse_bases(text_of(data, size)); })) {
    require(!bases->empty() && bases->size() <= kMaxBases && bases->front() >= 2);
    require(std::adjacent_find(bases->begin(), bases->end(), std::greater_equal()) == bases->end());
    require(request::parse_bases(format_bases(*bases)) == *bases);
  }
  return 0;
}
