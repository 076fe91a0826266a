#pragma once

#include <stdexcept>

namespace psphunt {

// The file is, or was, a store, and cannot be trusted. A missing or foreign file is an InputError.
class DamagedStore : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace psphunt
