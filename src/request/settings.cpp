// Settings one by one, and from the TOML of a job file as people save it.
#include "request/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "psphunt/types.hpp"
#include "request/text.hpp"

namespace psphunt::request {
namespace {

// Ten thousand bases of twenty digits need a quarter of this.
constexpr std::size_t kLargestJobFile = 1 << 20;

std::string_view line_of(std::string_view text, std::size_t number) {
  for (; number > 1 && text.find('\n') != std::string_view::npos; --number) text.remove_prefix(text.find('\n') + 1);
  return text.substr(0, text.find_first_of("\r\n"));
}

// The parser has rounded a float to a double, so its digits are taken from the text again.
std::string float_as_written(std::string_view toml, toml::source_position place) {
  std::string_view rest = line_of(toml, place.line);
  const auto continues_character = [](char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U; };
  for (std::size_t column = 1; column < place.column && !rest.empty();) {
    rest.remove_prefix(1);
    if (rest.empty() || !continues_character(rest.front())) ++column;
  }
  return std::string(rest.substr(0, rest.find_first_of(" \t,]#")));
}

std::string scalar_text(const toml::node& node, std::string_view toml, const std::string& origin) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
  if (node.is_floating_point()) return float_as_written(toml, node.source().begin);
  throw InputError(origin, "must be a number, or text in quotes", " ");
}

bool is_key_in(Places place, const AnyOption& option) {
  const Use* use = option.use_in(place);
  return use != nullptr && !use->is(kNotInFiles) && !option.is_operand();
}

std::string keys_in(Places place) {
  std::vector<std::string_view> keys;
  for (const AnyOption* option : all_options()) {
    if (is_key_in(place, *option)) keys.push_back(option->name);
  }
  return fmt::format("{}", fmt::join(keys, ", "));
}

void add_item(Setting& array, Setting item) {
  array.text += (array.items.empty() ? "" : ",") + item.text;
  array.items.push_back(std::move(item));
}

// Where the comment or the quoted text that begins at `start` ends; else the next place.
std::size_t end_of_token(std::string_view toml, std::size_t start) {
  const char quote = toml[start];
  if (quote == '#') return std::min(toml.find('\n', start), toml.size());
  if (quote != '"' && quote != '\'') return start + 1;
  const std::string triple(3, quote);
  const std::string_view mark = toml.substr(start, toml.substr(start).starts_with(triple) ? 3 : 1);
  std::size_t end = start + mark.size();
  while (end < toml.size() && !toml.substr(end).starts_with(mark)) end += quote == '"' && toml[end] == '\\' ? 2 : 1;
  // A long text may end in quotes of its own.
  return std::min(mark.size() == 3 ? toml.find_first_not_of(quote, end) : end + 1, toml.size());
}

// toml++ limits the nesting of values, but not that of dotted keys, and a deep one overflows its stack.
void refuse_deep_keys(std::string_view toml, const std::string& file_name) {
  constexpr int kMostDots = 8;
  int dots = 0;
  for (std::size_t at = 0; at < toml.size(); at = end_of_token(toml, at)) {
    if (std::string_view("=,\n").find(toml[at]) != std::string_view::npos) dots = 0;
    if (toml[at] != '.' || ++dots <= kMostDots) continue;
    throw InputError(fmt::format("{}, line {}", file_name, std::ranges::count(toml.substr(0, at), '\n') + 1),
                     "a key has no dots, and text with dots needs \"quotes\"");
  }
}

toml::table parse_toml(std::string_view toml, const std::string& file_name) {
  refuse_deep_keys(toml, file_name);
  try {
    return toml::parse(toml);
  } catch (const toml::parse_error& error) {
    const std::size_t number = error.source().begin.line;
    const std::string_view line = line_of(toml, number);
    const bool lacks_quotes = line.find('=') != std::string_view::npos && line.find('"') == std::string_view::npos;
    throw InputError(fmt::format("{}, line {}", file_name, number),
                     fmt::format("{} is not valid TOML ({}){}", in_quotes(line), error.description(),
                                 lacks_quotes ? "; put text, formulas and numbers from 2^63 in \"quotes\"" : ""));
  }
}

// Mends what editors and web pages do to a file. Valid TOML is left as it is, so that a title keeps its typography.
std::string mended_toml(std::string text) {
  if (text.find('\n') == std::string::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  try {
    parse_toml(text, "");
    return text;
  } catch (const InputError&) {
    return without_typography(text);
  }
}

class JobReader {
 public:
  JobReader(std::string_view bytes, std::string file_name)
      : toml_(mended_toml(as_utf8(bytes))), file_name_(std::move(file_name)) {
    refuse_null_characters(toml_, file_name_);
  }

  [[nodiscard]] JobFile read(Places command) const {
    toml::table top = parse_toml(toml_, file_name_);
    const auto rungs =
        std::find_if(top.begin(), top.end(), [](const auto& entry) { return lower_case(entry.first.str()) == "rung"; });
    if (rungs == top.end()) return {settings_in(top, command), {}};

    JobFile file;
    const auto add_rung = [&](const toml::node& node) {
      if (!node.is_table()) throw InputError(place_of(node), "each rung begins with the line [[rung]]");
      file.rungs.push_back({place_of(node), settings_in(*node.as_table(), place::kRung)});
    };
    const toml::node& node = rungs->second;
    if (node.is_array_of_tables()) {
      for (const toml::node& rung : *node.as_array()) add_rung(rung);
    } else {
      add_rung(node);
    }
    top.erase(rungs);
    file.settings = settings_in(top, place::kRoutine);
    return file;
  }

 private:
  [[nodiscard]] std::string place_of(const toml::node& node) const {
    return fmt::format("{}, line {}", file_name_, node.source().begin.line);
  }

  // It may be an array of arrays, so many deep.
  [[nodiscard]] Setting setting_of(const toml::node& node, std::string_view key, int depth) const {
    Setting setting{"", fmt::format("{}: {}", place_of(node), key), depth > 0 && node.is_array()};
    if (!setting.is_array) return {scalar_text(node, toml_, setting.origin), setting.origin};
    for (const toml::node& item : *node.as_array()) add_item(setting, setting_of(item, key, depth - 1));
    return setting;
  }

  [[nodiscard]] Settings settings_in(const toml::table& table, Places place) const {
    Settings settings;
    for (const auto& [key, node] : table) {
      const AnyOption* option = option_named(key.str(), place);
      if (option == nullptr || !is_key_in(place, *option)) {
        throw InputError(place_of(node),
                         fmt::format("unknown {} {}; the keys are {}", node.is_table() ? "section" : "key",
                                     in_quotes(key.str()), keys_in(place)));
      }
      const bool is_list = option->shape == Shape::numbers || option->use_in(place)->is(kRepeated);
      const Setting setting =
          option->shape == Shape::on_off && node.is_boolean()
              ? Setting{node.value_or(false) ? "true" : "false", fmt::format("{}: {}", place_of(node), key.str())}
              : setting_of(node, key.str(), option->shape == Shape::table ? 2 : int{is_list});
      if (!settings.insert(*option, setting)) setting.refuse("is given more than once");
    }
    return settings;
  }

  std::string toml_;
  std::string file_name_;
};

std::string bytes_of_job_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes(kLargestJobFile + 1, '\0');
  file.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  if (!file.is_open() || file.bad()) {
    throw InputError(fmt::format("cannot read the job file {}: {}", path, std::generic_category().message(errno)));
  }
  bytes.resize(static_cast<std::size_t>(file.gcount()));
  if (bytes.starts_with("\x89HDF")) throw InputError(path + " is a store, not a job file; give it with --store");
  if (bytes.size() > kLargestJobFile) throw InputError(path + " is too large for a job file: the limit is 1 MiB");
  return bytes;
}

}  // namespace

void Settings::give(const AnyOption& option, const std::string& text, bool is_repeated) {
  Setting setting{text, option.flag()};
  if (is_repeated) {
    add_item(given_.try_emplace(&option, Setting{"", option.flag(), true}).first->second, std::move(setting));
  } else if (!insert(option, setting) && option.shape != Shape::on_off) {
    setting.refuse("is given more than once");
  }
}

const Setting* Settings::find(const AnyOption& option) const {
  const auto found = given_.find(&option);
  return found == given_.end() ? nullptr : &found->second;
}

const AnyOption* option_named(std::string_view key, Places place) {
  std::string name = lower_case(key);
  std::ranges::replace(name, '_', '-');
  for (const AnyOption* option : all_options()) {
    if (option->use_in(place) != nullptr && (option->is_operand() ? option->name == key : option->name == name))
      return option;
  }
  return nullptr;
}

JobFile parse_job(std::string_view bytes, const std::string& file_name, Places command) {
  return JobReader(bytes, file_name).read(command);
}

JobFile read_job_file(const std::string& path, Places command) {
  return parse_job(bytes_of_job_file(path), path, command);
}

}  // namespace psphunt::request
