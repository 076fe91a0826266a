#include "cli/command_line.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <memory>

#include "psphunt/types.hpp"
#include "psphunt/version.hpp"

namespace psphunt::cli {
namespace {

constexpr std::string_view kPurpose =
    "psphunt finds every composite that fools a Fermat, Solovay-Strassen, Miller-Rabin or Lucas test,\n"
    "up to a bound. It runs on all cores, and under mpirun or srun.\n";

constexpr std::string_view kConventions =
    "Numbers are read exactly: 3.8e18, 2^64-1e9, 25*10^9, 1_000_000.\n"
    "Exit codes: 0 done; 1 a negative answer; 2 bad input; 3 incomplete; 4 a failure.\n"
    "'psphunt COMMAND --help' describes a command.\n";

std::string overview(const std::vector<Command>& commands) {
  std::string list;
  std::string examples;
  for (const Command& command : commands) {
    list += fmt::format("  {:<9}{}\n", command.name, command.summary);
    if (!command.examples.empty()) examples += fmt::format("  {}\n", command.examples.front());
  }
  return fmt::format(
      "{}\nUsage: psphunt COMMAND [OPTIONS]\n       psphunt --help | --version\n\n"
      "Commands:\n{}\nExamples:\n{}\n{}",
      kPurpose, list, examples, kConventions);
}

// CLI11 would add its own notes on types and counts, but here every value is text.
class PlainHelpFormatter : public CLI::Formatter {
 public:
  std::string make_option_opts(const CLI::Option* option) const override {
    const std::string value = option->get_type_name();
    return (value.empty() ? "" : " " + value) + (option->get_required() ? " (required)" : "");
  }
};

CLI::Option* declare_option(CLI::App& app, const Option& option) {
  if (option.name.starts_with('-') && option.value_name.empty()) return app.add_flag(option.name, option.help);
  CLI::Option* declared = app.add_option(option.name, CLI::callback_t(), option.help);
  declared->type_name(option.value_name)->required(option.required);
  if (option.help.empty()) declared->group("");
  declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (option.repeated && option.value_name.empty()) declared->expected(1, -1)->allow_extra_args();
  return declared;
}

CommandLine read_options(const Command& command, const std::vector<std::string>& words) {
  CLI::App app(command.summary, "psphunt " + command.name);
  app.formatter(std::make_shared<PlainHelpFormatter>());
  app.allow_extras();
  std::string examples = "Examples:";
  for (const std::string& example : command.examples) examples += "\n  " + example;
  app.footer(examples);
  std::vector<CLI::Option*> declared;
  declared.reserve(command.options.size());
  for (const Option& option : command.options) declared.push_back(declare_option(app, option));

  const std::string hint = fmt::format("; see 'psphunt {} --help'", command.name);
  std::string fault;
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    return {nullptr, {}, app.help()};
  } catch (const CLI::ParseError& error) {
    fault = error.what();
  }
  // A mistyped option is the likelier cause of any other fault, so it is named first.
  for (const std::string& extra : app.remaining()) {
    if (extra == "--") continue;
    const char* kind = extra.starts_with('-') ? "unknown option" : "unexpected argument";
    throw InputError(fmt::format("{} '{}'{}", kind, extra, hint));
  }
  if (!fault.empty()) throw InputError(fault + hint);

  CommandLine line{&command, {}, ""};
  for (std::size_t i = 0; i < declared.size(); ++i) {
    const Option& option = command.options[i];
    const std::vector<std::string>& values = declared[i]->results();
    const bool is_switch = option.name.starts_with('-') && option.value_name.empty();
    if (is_switch && std::any_of(values.begin(), values.end(), [](const auto& value) { return value != "true"; })) {
      throw InputError(fmt::format("{} takes no value{}", option.name, hint));
    }
    if (values.size() > 1 && !option.repeated && !is_switch) {
      throw InputError(fmt::format("{} is given more than once", option.name));
    }
    for (const std::string& value : values) line.arguments.add(option.name, value);
  }
  return line;
}

}  // namespace

CommandLine read_command_line(const std::vector<Command>& commands, const std::vector<std::string>& words) {
  if (words.empty()) throw InputError("a command is needed; see 'psphunt --help'");
  const std::string& first = words.front();
  if (first == "help" && words.size() > 1) return read_command_line(commands, {words[1], "--help"});
  if (first == "--help" || first == "-h" || first == "help") return {nullptr, {}, overview(commands)};
  if (first == "--version") return {nullptr, {}, fmt::format("psphunt {} (commit {})\n", version(), commit())};
  for (const Command& command : commands) {
    if (command.name == first) return read_options(command, words);
  }
  const char* kind = first.starts_with('-') ? "option" : "command";
  throw InputError(fmt::format("unknown {} '{}'; see 'psphunt --help'", kind, first));
}

}  // namespace psphunt::cli
