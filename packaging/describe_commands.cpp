// Fills in the templates of the man page and the bash completion. Usage: describe_commands TEMPLATE_DIR OUTPUT_DIR
#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <iostream>

#include "cli/commands.hpp"
#include "psphunt/version.hpp"

namespace psphunt::cli {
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
  for (const Option& option : command.options) {
    if (option.help.empty()) continue;
    if (!option.name.starts_with('-')) {
      const std::string operand = option.name + (option.repeated ? "..." : "");
      operands += option.required ? " " + operand : " [" + operand + "]";
    }
    options += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(option.name), roff(option.value_name),
                           roff(option.help + (option.required ? " (required)" : "")));
  }
  std::string examples;
  for (const std::string& example : command.examples) examples += roff(example) + "\n";
  return fmt::format(".SS \"psphunt {}{} [OPTIONS]\"\n{}\n{}.PP\n.EX\n{}.EE\n", command.name, operands,
                     roff(command.summary), options, examples);
}

// An option that takes a value ends in "=".
std::string completion_entry(const Command& command) {
  std::string options = "--help";
  for (const Option& option : command.options) {
    if (option.name.starts_with('-') && !option.help.empty())
      options += " " + option.name + (option.value_name.empty() ? "" : "=");
  }
  return fmt::format("    [{}]='{}'\n", command.name, options);
}

void fill_in(const std::filesystem::path& source, const std::filesystem::path& target,
             std::string (*describe)(const Command&)) {
  std::ifstream lines(source);
  std::ofstream output(target);
  for (std::string line; std::getline(lines, line);) {
    if (line.ends_with("@COMMANDS@")) {
      for (const Command& command : all_commands()) output << describe(command);
      continue;
    }
    constexpr std::string_view kVersion = "@VERSION@";
    if (const auto at = line.find(kVersion); at != std::string::npos) line.replace(at, kVersion.size(), version());
    output << line << '\n';
  }
  if (!lines.eof() || !output.flush()) throw std::runtime_error("cannot make " + target.string());
}

}  // namespace
}  // namespace psphunt::cli

int main(int argc, char** argv) try {
  if (argc != 3) throw std::runtime_error("usage: describe_commands TEMPLATE_DIR OUTPUT_DIR");
  const std::filesystem::path templates = argv[1];
  const std::filesystem::path output = argv[2];
  psphunt::cli::fill_in(templates / "psphunt.1.in", output / "psphunt.1", psphunt::cli::man_section);
  psphunt::cli::fill_in(templates / "psphunt.bash.in", output / "psphunt.bash", psphunt::cli::completion_entry);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
