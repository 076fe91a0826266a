// Which psphunt this is.
#pragma once

#include <string_view>

#pragma GCC visibility push(default)
namespace psphunt {

// Such as "1.2.0". The changelog says what its parts mean.
std::string_view version();

// The git commit of the sources, with "-modified" if they differed from it; "unknown" outside a checkout.
std::string_view commit();

}  // namespace psphunt
#pragma GCC visibility pop
