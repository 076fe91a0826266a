// Fills in the templates of the man page, the bash completion and Python's keywords from the table of options.
// Usage: describe_commands TEMPLATE_DIR BUILD_DIR
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "request/option_kinds.hpp"

namespace psphunt::request {
namespace {

std::string roff(std::string_view text) {
  std::string escaped = "\\&";  // so that no line starts with a request
  for (const char letter : text) {
    switch (letter) {
      case '\\':
        escaped += "\\e";
        break;
      case '-':
        escaped += "\\-";
        break;
      case '^':
        escaped += "\\(ha";
        break;
      case '\'':
        escaped += "\\(aq";
        break;
      case '\n':
        escaped += "\n\\&";
        break;
      default:
        escaped += letter;
    }
  }
  return escaped;
}

std::string man_section(const Command& command) {
  std::string operands;
  std::string options;
  for (const auto& [option, use] : command.options()) {
    if (!use->is_shown()) continue;
    if (option->is_operand()) {
      const std::string operand = option->flag() + (use->is(kRepeated) ? "..." : "");
      operands += use->is(kRequired) ? " " + operand : " [" + operand + "]";
    }
    options += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}{}\n", roff(option->flag()), roff(option->value_name),
                           roff(use->help), use->is(kRequired) ? " (required)" : "");
  }
  std::string examples;
  for (const std::string_view example : command.examples) examples += roff(example) + "\n";
  return fmt::format(".SS \"psphunt {}{} [OPTIONS]\"\n{}\n{}.PP\n.EX\n{}.EE\n", command.name, operands,
                     roff(command.summary), options, examples);
}

std::string completion_entries(const Command& command) {
  std::string flags = "--help";
  std::string values;
  for (const auto& [option, use] : command.options()) {
    if (option->is_operand() || !use->is_shown()) continue;
    flags += " " + option->flag();
    if (option->shape == Shape::on_off) continue;
    values += fmt::format("    ['{} {}']='{}'\n", command.name, option->flag(), fmt::join(option->words, " "));
  }
  return fmt::format("    [{}]='{}'\n{}", command.name, flags, values);
}

// The names are those of python/psphunt/arguments.py, which converts a value by its annotation.
std::string python_type(const AnyOption& option) {
  switch (option.shape) {
    case Shape::on_off:
      return "bool";
    case Shape::number:
      return "Number";
    case Shape::numbers:
      return "Numbers";
    case Shape::interval:
      return "Interval";
    case Shape::time:
      return "Duration";
    case Shape::share:
      return "Share";
    case Shape::path:
    case Shape::table:
      return "Path";
    case Shape::word:
      return fmt::format(R"(Literal["{}"])", fmt::join(option.words, R"(", ")"));
    case Shape::text:
      break;
  }
  return "str";
}

std::string python_keywords(const Command& command) {
  std::string keywords;
  for (const auto& [option, use] : command.options()) {
    if (option->is_operand() || !use->is_shown() || use->is(kNotInPython)) continue;
    std::string keyword(option->name == "from" ? "from_" : option->name);
    std::ranges::replace(keyword, '-', '_');
    const std::string type = python_type(*option);
    keywords += fmt::format("    # {}\n    {}: {}{} | None\n", use->help, keyword, type,
                            use->is(kRepeated) ? " | list[" + type + "]" : "");
  }
  return fmt::format("\n\nclass {:c}{}Options(TypedDict, total=False):\n    \"\"\"Those of `psphunt {}`.\"\"\"\n\n{}",
                     std::toupper(command.name.front()), command.name.substr(1), command.name, keywords);
}

void fill_in(const std::filesystem::path& source, const std::filesystem::path& target,
             std::string (*describe)(const Command&)) {
  std::ifstream lines(source);
  create_directories(target.parent_path());
  // The Python package is put together from links, and nothing may be written through one into the sources.
  remove(target);
  std::ofstream output(target);
  for (std::string line; std::getline(lines, line);) {
    if (line.ends_with("@COMMANDS@")) {
      for (const Command& command : all_commands()) output << describe(command);
      continue;
    }
    constexpr std::string_view kVersion = "@VERSION@";
    if (const auto at = line.find(kVersion); at != std::string::npos)
      line.replace(at, kVersion.size(), PSPHUNT_VERSION);
    output << line << '\n';
  }
  if (!lines.eof() || !output.flush()) throw std::runtime_error("cannot make " + target.string());
}

}  // namespace
}  // namespace psphunt::request

int main(int argc, char** argv) try {
  using namespace psphunt::request;
  if (argc != 3) throw std::runtime_error("usage: describe_commands TEMPLATE_DIR BUILD_DIR");
  const std::filesystem::path templates = argv[1];
  const std::filesystem::path build = argv[2];
  fill_in(templates / "psphunt.1.in", build / "psphunt.1", man_section);
  fill_in(templates / "psphunt.bash.in", build / "psphunt.bash", completion_entries);
  fill_in(templates / "options.py.in", build / "python/psphunt/options.py", python_keywords);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
