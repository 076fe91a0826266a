#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace psphunt {

// The settings in Job::tuning, "key=value,…". Every member throws InputError for what it cannot read.
class TuningText {
 public:
  explicit TuningText(std::string_view text);

  // Each gives nothing if the key is not set.
  std::optional<std::string> take(const std::string& key);
  std::optional<std::uint64_t> take_number(const std::string& key, std::uint64_t least, std::uint64_t most);

  // Refuses a key that was not taken.
  void finish() const;

 private:
  std::map<std::string, std::string> settings_;
};

}  // namespace psphunt
