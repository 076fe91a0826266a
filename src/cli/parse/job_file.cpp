#include "cli/parse/job_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "cli/parse/text_decoder.hpp"
#include "cli/parse/typed_text.hpp"
#include "psphunt/types.hpp"

namespace psphunt::cli {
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
  throw InputError(origin + " must be a number, or text in quotes");
}

bool is_switch(std::string_view name) { return name == "--even" || name == "--pseudoprime" || name == "--each-base"; }

int array_depth_of(std::string_view name) {
  constexpr std::array kLists = {"--bases", "--lucas", "--known", "--trial-primes", "--except", "--except-shapes"};
  return name == "--table" ? 2 : static_cast<int>(std::count(kLists.begin(), kLists.end(), name));
}

std::string option_name_of(std::string_view key) {
  std::string name = "--" + lower_case(key);
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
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
    throw InputError(fmt::format("{}, line {}: a key has no dots, and text with dots needs \"quotes\"", file_name,
                                 std::ranges::count(toml.substr(0, at), '\n') + 1));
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
    throw InputError(fmt::format("{}, line {}: {} is not valid TOML ({}){}", file_name, number, in_quotes(line),
                                 error.description(),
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

  [[nodiscard]] JobFile read(const std::vector<std::string>& option_names, const RoutineKeys* routine_keys) const {
    toml::table top = parse_toml(toml_, file_name_);
    const auto rungs =
        std::find_if(top.begin(), top.end(), [](const auto& entry) { return lower_case(entry.first.str()) == "rung"; });
    if (rungs == top.end()) return {settings_in(top, option_names), {}};
    if (routine_keys == nullptr)
      throw InputError(file_name_ + " has rungs, so it is a routine, which only 'verify' takes");

    JobFile file;
    const auto add_rung = [&](const toml::node& node) {
      if (!node.is_table()) throw InputError(place_of(node) + ": each rung begins with the line [[rung]]");
      file.rungs.push_back({place_of(node), settings_in(*node.as_table(), routine_keys->of_rung)});
    };
    const toml::node& node = rungs->second;
    if (node.is_array_of_tables()) {
      for (const toml::node& rung : *node.as_array()) add_rung(rung);
    } else {
      add_rung(node);
    }
    top.erase(rungs);
    file.settings = settings_in(top, routine_keys->at_top);
    return file;
  }

 private:
  [[nodiscard]] std::string place_of(const toml::node& node) const {
    return fmt::format("{}, line {}", file_name_, node.source().begin.line);
  }

  // It may be an array of arrays, so many deep.
  [[nodiscard]] Setting setting_of(const toml::node& node, std::string_view key, int depth) const {
    if (node.is_boolean() && is_switch(option_name_of(key)))
      return {node.value_or(false) ? "true" : "false", place_of(node)};
    Setting setting{"", fmt::format("{}: {}", place_of(node), key), depth > 0 && node.is_array()};
    if (!setting.is_array) return {scalar_text(node, toml_, setting.origin), setting.origin};
    for (const toml::node& item : *node.as_array()) {
      setting.items.push_back(setting_of(item, key, depth - 1));
      setting.text += (setting.items.size() > 1 ? "," : "") + setting.items.back().text;
    }
    return setting;
  }

  [[nodiscard]] Settings settings_in(const toml::table& table, const std::vector<std::string>& option_names) const {
    Settings settings;
    for (const auto& [key, node] : table) {
      const std::string name = option_name_of(key.str());
      if (std::ranges::count(option_names, name) == 0) {
        std::vector<std::string_view> keys;
        for (const std::string_view known : option_names) keys.push_back(known.substr(2));
        throw InputError(fmt::format("{}: unknown {} {}; the keys are {}", place_of(node),
                                     node.is_table() ? "section" : "key", in_quotes(key.str()), fmt::join(keys, ", ")));
      }
      const Setting setting = setting_of(node, key.str(), array_depth_of(name));
      if (!settings.emplace(name, setting).second) throw InputError(setting.origin + " is given more than once");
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

Settings parse_job(std::string_view bytes, const std::string& file_name, const std::vector<std::string>& option_names) {
  return JobReader(bytes, file_name).read(option_names, nullptr).settings;
}

Settings read_job_file(const std::string& path, const std::vector<std::string>& option_names) {
  return parse_job(bytes_of_job_file(path), path, option_names);
}

JobFile read_job_or_routine(const std::string& path, const std::vector<std::string>& option_names,
                            const RoutineKeys& routine_keys) {
  return JobReader(bytes_of_job_file(path), path).read(option_names, &routine_keys);
}

}  // namespace psphunt::cli
