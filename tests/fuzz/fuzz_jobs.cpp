#include "fuzzing.hpp"
#include "request/settings.hpp"

using namespace psphunt::request;
using namespace psphunt::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const JobFile file = parse_job(text_of(data, size), "job.toml", place::kSearch);
    require(file.rungs.empty() || !file.settings.has(psphunt::option::kTo));
  } catch (const psphunt::InputError& error) {
    require(std::string_view(error.what()).starts_with("job.toml"));
  }
  return 0;
}
