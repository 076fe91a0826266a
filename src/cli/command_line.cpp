// From words to a command and its flags, and --help. Only this file sees CLI11, which is slow to compile.
#include "cli/dispatch.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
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

std::string overview() {
  std::string list;
  std::string examples;
  for (const Command& command : all_commands()) {
    list += fmt::format("  {:<9}{}\n", command.name, command.summary);
    examples += fmt::format("  {}\n", command.examples.front());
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

CLI::Option* declare_option(CLI::App& app, const AnyOption& option, const Use& use) {
  const std::string help(use.help);
  if (option.shape == Shape::on_off) return app.add_flag(option.flag(), help);

  CLI::Option* declared = app.add_option(option.flag(), CLI::callback_t(), help);
  declared->type_name(std::string(option.value_name))->required(use.is(kRequired));
  if (!use.is_shown()) declared->group("");
  declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (use.is(kRepeated) && option.is_operand()) declared->expected(1, -1)->allow_extra_args();
  return declared;
}

CommandLine read_options(const Command& command, const std::vector<std::string>& words) {
  CLI::App app(std::string(command.summary), fmt::format("psphunt {}", command.name));
  app.formatter(std::make_shared<PlainHelpFormatter>());
  app.allow_extras();
  app.footer(fmt::format("Examples:\n  {}", fmt::join(command.examples, "\n  ")));
  std::map<const AnyOption*, const CLI::Option*> declared;
  for (const auto& [option, use] : command.options()) declared[option] = declare_option(app, *option, *use);

  const std::string hint = fmt::format("; see 'psphunt {} --help'", command.name);
  std::string fault;
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    return {.answer = app.help()};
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

  CommandLine line{command.place};
  for (const auto& [option, use] : command.options()) {
    for (const std::string& value : declared[option]->results()) {
      if (option->shape == Shape::on_off && value != "true")
        throw InputError(option->flag(), "takes no value" + hint, " ");
      line.flags.give(*option, value, use->is(kRepeated));
    }
  }
  return line;
}

}  // namespace

CommandLine read_command_line(const std::vector<std::string>& words) {
  if (words.empty()) throw InputError("a command is needed; see 'psphunt --help'");
  const std::string& first = words.front();
  if (first == "help" && words.size() > 1) return read_command_line({words[1], "--help"});
  if (first == "--help" || first == "-h" || first == "help") return {.answer = overview()};
  if (first == "--version") return {.answer = fmt::format("psphunt {} (commit {})\n", version(), commit())};
  for (const Command& command : all_commands()) {
    if (command.name == first) return read_options(command, words);
  }
  const char* kind = first.starts_with('-') ? "option" : "command";
  throw InputError(fmt::format("unknown {} '{}'; see 'psphunt --help'", kind, first));
}

}  // namespace psphunt::cli
