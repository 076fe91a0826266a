// Reads the settings in Job::tuning, "key=value,…", for any engine. Each member throws InputError for a bad setting.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace psphunt {

class TuningText {
 public:
  explicit TuningText(std::string_view text);

  // Each gives nothing if the key is not set.
  std::optional<std::string> take(const std::string& key);
  std::optional<std::uint64_t> take_number(const std::string& key, std::uint64_t least, std::uint64_t most);
  // The place of the value among the choices.
  std::optional<std::size_t> take_choice(const std::string& key, const std::vector<std::string>& choices);

  // Refuses a key that was not taken.
  void finish() const;

 private:
  std::map<std::string, std::string> settings_;
};

}  // namespace psphunt
