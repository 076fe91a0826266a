// Splits a tuning into its settings, and checks their values.
#include "engine/tuning.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "psphunt/types.hpp"

namespace psphunt {

TuningText::TuningText(std::string_view text) {
  while (!text.empty()) {
    const std::string_view setting = text.substr(0, text.find(','));
    text.remove_prefix(std::min(text.size(), setting.size() + 1));
    const std::size_t sign = setting.find('=');
    if (sign == std::string_view::npos) throw InputError(fmt::format("the tuning '{}' is not key=value", setting));
    if (!settings_.emplace(setting.substr(0, sign), setting.substr(sign + 1)).second) {
      throw InputError(fmt::format("the tuning '{}' is set twice", setting.substr(0, sign)));
    }
  }
}

std::optional<std::string> TuningText::take(const std::string& key) {
  const auto setting = settings_.extract(key);
  return setting.empty() ? std::nullopt : std::optional(setting.mapped());
}

std::optional<u64> TuningText::take_number(const std::string& key, u64 least, u64 most) {
  const std::optional<std::string> text = take(key);
  if (!text) return std::nullopt;
  u64 number = 0;
  const char* end = text->data() + text->size();
  const auto [stop, error] = std::from_chars(text->data(), end, number);
  if (error != std::errc{} || stop != end || number < least || number > most) {
    throw InputError(fmt::format("the tuning '{}' takes an integer from {} to {}, not '{}'", key, least, most, *text));
  }
  return number;
}

std::optional<std::size_t> TuningText::take_choice(const std::string& key, const std::vector<std::string>& choices) {
  const auto value = take(key);
  if (!value) return std::nullopt;
  const auto choice = std::find(choices.begin(), choices.end(), *value);
  if (choice == choices.end()) {
    throw InputError(fmt::format("the tuning '{}' takes {}, not '{}'", key, fmt::join(choices, " or "), *value));
  }
  return choice - choices.begin();
}

void TuningText::finish() const {
  if (!settings_.empty()) throw InputError(fmt::format("this engine has no tuning '{}'", settings_.begin()->first));
}

}  // namespace psphunt
