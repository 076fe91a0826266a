#pragma once

#include <stdexcept>
#include <string>

namespace psphunt {

// The file is, or was, a store, and cannot be trusted. A missing or foreign file is an InputError.
class DamagedStore : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require_sound(bool holds, const char* fault) {
  if (!holds) throw DamagedStore(std::string("the store is damaged: ") + fault);
}

}  // namespace psphunt
