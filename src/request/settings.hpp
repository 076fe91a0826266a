// Settings: the values that a user has given to options, as flags, as the keys of a file or as Python's keywords.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "request/options.hpp"

namespace psphunt::request {

// A value as it would be typed on the command line.
struct Setting {
  // Throws InputError. `predicate` goes on from the origin, as in "needs --store".
  [[noreturn]] void refuse(const std::string& predicate) const { throw InputError(origin, predicate, " "); }
  [[noreturn]] void refuse_as_not(std::string_view wanted) const {
    throw InputError(origin, is_not(text, wanted).what());
  }
  // Its items, or else itself as the only one.
  [[nodiscard]] std::vector<Setting> each() const { return is_array ? items : std::vector{*this}; }

  std::string text;
  std::string origin;  // for messages: "--to", or "psi9.toml, line 4: to"
  // Of an array or a repeated option, `text` joins these with commas.
  bool is_array = false;
  std::vector<Setting> items = {};
};

// The members that read a value throw InputError, with its origin.
class Settings {
 public:
  // As the option's own flag would. For a repeated option it adds an item.
  void give(const AnyOption& option, const std::string& text, bool is_repeated = false);
  // Gives false, and changes nothing, if the option is set already.
  bool insert(const AnyOption& option, Setting setting) { return given_.emplace(&option, std::move(setting)).second; }
  // Takes those of the others that are not set here.
  void complete_with(Settings others) { given_.merge(others.given_); }
  void erase(const auto&... options) { (given_.erase(&options), ...); }

  // Null if it was not given.
  [[nodiscard]] const Setting* find(const AnyOption& option) const;

  template <class Kind>
  [[nodiscard]] static auto value_of(const Setting& setting, const Option<Kind>& option) {
    return at_origin(setting.origin, [&] { return Kind::read(setting.text, option); });
  }

  // The value, if it was given.
  template <class Kind>
  [[nodiscard]] auto operator[](const Option<Kind>& option) const {
    const Setting* setting = find(option);
    return setting != nullptr ? std::optional(value_of(*setting, option)) : std::nullopt;
  }

  // The values of a repeated option.
  template <class Kind>
  [[nodiscard]] auto each(const Option<Kind>& option) const {
    std::vector<decltype(value_of({}, option))> values;
    if (const Setting* setting = find(option)) {
      for (const Setting& item : setting->each()) values.push_back(value_of(item, option));
    }
    return values;
  }

  // Whether it was given; and for a switch, not as false.
  [[nodiscard]] bool has(const AnyOption& option) const { return find(option) != nullptr; }
  [[nodiscard]] bool has(const Option<kind::Switch>& option) const { return (*this)[option].value_or(false); }
  [[nodiscard]] bool has_any(const auto&... options) const { return (has(options) || ...); }

  // Refuses the first of the options that was given, if any was.
  void refuse(const std::string& predicate, const auto&... options) const {
    ((has(options) ? find(options)->refuse(predicate) : void()), ...);
  }

 private:
  std::map<const AnyOption*, Setting> given_;
};

// The option of a place with this name, in any letter case and with _ or - inside; null if there is none.
const AnyOption* option_named(std::string_view key, Places place);

struct RungSettings {
  std::string origin;  // "sympy.toml, line 9"
  Settings settings;
};

// TOML whose keys are options. With [[rung]] tables it is a routine file, and has the keys of one.
struct JobFile {
  Settings settings;
  std::vector<RungSettings> rungs;
};

// Unless it is a routine file, its keys are the command's. Both throw InputError.
JobFile parse_job(std::string_view bytes, const std::string& file_name, Places command);
JobFile read_job_file(const std::string& path, Places command);

}  // namespace psphunt::request
