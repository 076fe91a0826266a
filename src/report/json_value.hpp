// What the JSON forms share.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>

namespace psphunt {

using OrderedJson = nlohmann::ordered_json;

template <class Value>
OrderedJson value_or_null(const std::optional<Value>& value) {
  return value ? OrderedJson(*value) : OrderedJson();
}

}  // namespace psphunt
