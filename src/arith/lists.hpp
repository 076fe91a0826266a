// Vectors that stand for sets.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace psphunt {

// Sorts by the key, and keeps one item of each.
template <class Item, class Key = std::identity>
void sort_distinct(std::vector<Item>& items, Key key = {}) {
  std::ranges::sort(items, {}, key);
  const auto have_same_key = [&](const Item& a, const Item& b) { return std::invoke(key, a) == std::invoke(key, b); };
  items.erase(std::unique(items.begin(), items.end(), have_same_key), items.end());
}

// Appends the items of `more` that are not there yet. For short lists whose order matters.
template <class Item>
void add_new(std::vector<Item>& items, const std::vector<Item>& more) {
  for (const Item& item : more) {
    if (std::ranges::count(items, item) == 0) items.push_back(item);
  }
}

}  // namespace psphunt
