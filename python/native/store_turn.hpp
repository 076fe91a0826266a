// HDF5 serves one thread at a time, and works without the GIL. So Python's threads take turns at it.
#pragma once

#include <memory>
#include <thread>

#include "without_gil.hpp"

namespace psphunt::python {

// While it lives, no other thread uses a store. It is made and destroyed with the GIL, which guards its state.
class StoreTurn {
 public:
  // Waits for the turn, or for Ctrl-C.
  StoreTurn() {
    if (holder_ == std::this_thread::get_id()) {
      throw std::runtime_error("a store cannot be used from a callback of a task that is using one");
    }
    while (holder_) WithoutGil::pause();
    holder_ = std::this_thread::get_id();
  }
  StoreTurn(const StoreTurn&) = delete;
  StoreTurn& operator=(const StoreTurn&) = delete;
  ~StoreTurn() {
    retired_.clear();
    holder_.reset();
  }

  static bool is_free() { return !holder_; }

  // Closing a store calls HDF5 too. But Python may drop an object at any moment, and must not wait then.
  static void destroy_when_free(std::shared_ptr<void> open_store) {
    if (holder_) retired_.push_back(std::move(open_store));
  }

 private:
  static inline std::optional<std::thread::id> holder_;
  static inline std::vector<std::shared_ptr<void>> retired_;
};

// Does the work without the GIL, in a turn of its own.
template <class Work>
auto in_store_turn(const Work& work) {
  const StoreTurn turn;
  const WithoutGil released;
  return work();
}

// Python's hold on something that keeps a store open.
template <class Value>
struct Open {
  explicit Open(std::shared_ptr<Value> made) : value(std::move(made)) {}
  Open(Open&&) noexcept = default;
  ~Open() { StoreTurn::destroy_when_free(std::move(value)); }

  std::shared_ptr<Value> value;
};

}  // namespace psphunt::python
