#include "criteria/base_table.hpp"
#include "fuzzing.hpp"

using namespace psphunt;
using namespace psphunt::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto hash = unless_refused([&] { return Hash(text_of(data, size)); });
  if (!hash) return 0;
  for (const WordInterval numbers : {WordInterval{}, {3, 70}, {0xfffffff0, 0x100000010}, {kMaxU64 - 9, kMaxU64}}) {
    const std::optional<WordInterval> bounds = hash->bounds(numbers);
    for (const u64 n : {numbers.least, numbers.least + 7, numbers.most - 2, numbers.most}) {
      const std::optional<u64> value = hash->of(n);
      require(!bounds || (value && bounds->least <= *value && *value <= bounds->most));
      require(value.has_value() == hash->bounds({n, n}).has_value());
    }
  }
  return 0;
}
