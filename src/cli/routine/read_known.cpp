#include "cli/routine/read_known.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/lists/cells.hpp"
#include "cli/lists/number_list.hpp"
#include "cli/parse/search_request.hpp"
#include "cli/parse/typed_text.hpp"
#include "store/seal.hpp"

namespace psphunt::cli {
namespace {

tasks::Completeness parse_completeness(std::string_view text) {
  const std::vector<std::string> keys = {"--test",        "--bases", "--lucas", "--jacobi", "--zero-symbol",
                                         "--trial-limit", "--from",  "--to",    "--below"};
  Settings settings;
  for (const std::string& word : cell_texts(text, ' ')) {
    const std::size_t equals = word.find('=');
    std::string name = "--" + lower_case(word.substr(0, equals));
    std::ranges::replace(name, '_', '-');
    if (equals == std::string::npos || std::ranges::count(keys, name) == 0 || settings.contains(name)) {
      refuse_setting({word, "--complete-for"}, "a part of a statement such as 'test=fermat bases=2 below=1e12'");
    }
    settings[name] = {word.substr(equals + 1), "--complete-for: " + name.substr(2)};
  }
  return {criterion_from(settings, ZeroBase::fail), range_from(settings, std::nullopt)};
}

// A list with a bad line is not complete, so the first one ends the run.
tasks::NumberStream open_known_list(const std::string& path) {
  struct OpenList {
    explicit OpenList(const std::string& path)
        : file(open_input(path, "--known")),
          numbers(LineReader(file.get(), path), {}, [this](const std::string& text) { last_report = text; }) {}

    InputFile file;
    std::string last_report;
    NumberList numbers;
  };
  return [path, list = std::make_shared<OpenList>(path)]() -> std::optional<u128> {
    const std::optional<ListedNumber> n = list->numbers.next();
    if (list->numbers.bad_lines() > 0) throw InputError(list->last_report);
    if (n && !std::holds_alternative<u128>(*n)) throw InputError(path + " has a number from 2^128 up");
    return n ? std::optional(std::get<u128>(*n)) : std::nullopt;
  };
}

bool is_plain_list(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) {
    throw InputError(fmt::format("--known: cannot use {}: {}", path,
                                 error ? error.message() : "it must be a file, which can be read twice"));
  }
  return std::filesystem::is_empty(path) ||
         check_seal(Descriptor(path, O_RDONLY), Checking::as_read).state == SealState::not_hdf5;
}

}  // namespace

std::vector<Option> known_options() {
  return {{"--known", "FILE", "A store or a list of pseudoprimes, to filter in place of a search; may be repeated",
           false, true},
          {"--complete-for", "TEXT",
           "What a plain list of --known has all of, such as 'test=fermat bases=2 below=1e12'; once for each, in order",
           false, true},
          {"--afresh", "", "Do not use the stores that are installed with psphunt"}};
}

tasks::Knowledge read_knowledge(const Arguments& arguments, const tasks::Caller& caller) {
  tasks::Knowledge knowledge{{}, !arguments.has("--afresh")};
  const std::vector<std::string> statements = arguments.values("--complete-for");
  auto statement = statements.begin();
  for (const std::string& path : arguments.values("--known")) {
    if (!is_plain_list(path)) {
      knowledge.given.push_back(tasks::known_store(path));
      continue;
    }
    const auto stated = statement != statements.end() ? std::optional(parse_completeness(*statement++)) : std::nullopt;
    knowledge.given.push_back(tasks::known_list(
        path, [path] { return open_known_list(path); }, stated, caller));
  }
  if (statement != statements.end()) throw InputError("each --complete-for needs a plain list among --known");
  return knowledge;
}

}  // namespace psphunt::cli
