#include "cli/parse/job_file.hpp"
#include "fuzzing.hpp"

using namespace psphunt::cli;
using namespace psphunt::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const Settings settings = parse_job(text_of(data, size), "job.toml", {"--to", "--bases", "--table", "--even"});
    require(settings.size() <= 4);
  } catch (const psphunt::InputError& error) {
    require(std::string_view(error.what()).starts_with("job.toml"));
  }
  return 0;
}
