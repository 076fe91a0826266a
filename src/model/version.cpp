// The version and the commit, which the build stamps in.
#include "psphunt/version.hpp"

#include "build_stamp.hpp"

namespace psphunt {

std::string_view version() { return PSPHUNT_VERSION; }

std::string_view commit() { return PSPHUNT_COMMIT; }

}  // namespace psphunt
