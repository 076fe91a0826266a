// The files that a claim reads and writes, and its way to the verifier.
#include "request/claims.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>

#include "criteria/names.hpp"
#include "report/verdicts.hpp"
#include "request/lists/number_list.hpp"
#include "request/routine_file.hpp"
#include "store/seal.hpp"
#include "tasks/design/design.hpp"
#include "tasks/verify/verify.hpp"

namespace psphunt::request {
namespace {

// What the claims of one command read and write.
struct ClaimFiles {
  std::vector<std::string> used;
  std::vector<std::optional<Setting>> vectors = {};  // by claim
};

// A routine file may be somebody else's, and so its key must not be able to replace any file of the user's.
void require_only_vectors_at(const Setting& key) {
  std::error_code absent;
  if (key.text == "-" || !std::filesystem::exists(key.text, absent)) return;
  if (std::filesystem::is_regular_file(key.text)) {
    const InputFile file = open_input(key.text, key.origin);
    if (LineReader(file.get(), key.text).next().value_or(kVectorsHeader) == kVectorsHeader) return;
  }
  throw InputError(key.origin,
                   key.text + " is there already, and holds no test vectors; only the flag --vectors may replace it");
}

SearchRequest read_test_to_verify(const Settings& settings) {
  settings.refuse("is for a routine file", option::kReach);
  SearchRequest request = read_plain_claim(settings);
  if (request.criterion.test == Test::carmichael)
    settings.refuse("needs a test that a routine can run", option::kVectors);
  return request;
}

RoutineRequest read_routine_to_verify(Routine routine, const Settings& settings) {
  RoutineRequest request{
      .routine = std::move(routine), .store_folder = settings[option::kStore], .engine = read_engine(settings)};
  if (const auto limit = settings[option::kTimeLimit])
    request.reach_seconds = std::max(request.reach_seconds, limit->count());
  if (const auto reach = settings[option::kReach]) request.reach_seconds = reach->count();
  return request;
}

// An empty path is no file.
Claim read_claim(const std::string& path, const Settings& flags, const tasks::Caller& caller, ClaimFiles& files) {
  const JobFile file = path.empty() ? JobFile{} : read_job_file(path, place::kVerify);
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  const Settings settings = overridden(file.settings, flags);

  Claim claim{.file = path, .run = read_run(settings)};
  // The stores of the file's key `known` are used besides those of the flag --known.
  for (const std::string& store : file.settings.each(option::kKnown)) claim.known_stores.push_back(folder / store);
  const Setting* vectors = settings.find(option::kVectors);
  files.vectors.push_back(vectors != nullptr ? std::optional(*vectors) : std::nullopt);
  files.used.insert(files.used.end(), claim.known_stores.begin(), claim.known_stores.end());
  if (const auto store = settings[option::kStore]) files.used.push_back(*store);
  for (const RungSettings& rung : file.rungs) {
    const Setting* table = rung.settings.find(option::kTable);
    if (table != nullptr && !table->is_array) files.used.push_back(folder / table->text);
  }

  if (file.rungs.empty()) {
    claim.request = read_test_to_verify(settings);
    return claim;
  }
  RoutineRequest request = read_routine_to_verify(read_routine(file, folder, flags, caller), settings);
  // A finished store is a fine thing to be given, but the rungs' own searches need a folder.
  if (std::error_code absent; request.store_folder && is_regular_file(*request.store_folder, absent)) {
    claim.known_stores.push_back(*std::exchange(request.store_folder, std::nullopt));
    caller.warn(claim.known_stores.back() +
                " is a file, so it is taken as --known; a routine's searches are saved only in a folder");
  }
  claim.request = std::move(request);
  return claim;
}

// A list with a bad line is not complete, so the first one ends the run.
tasks::NumberStream open_known_list(const std::string& path) {
  struct OpenList {
    explicit OpenList(const std::string& path)
        : file(open_input(path, option::kKnown.flag())),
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
    throw InputError(
        option::kKnown.flag(),
        fmt::format("cannot use {}: {}", path, error ? error.message() : "it must be a file, which can be read twice"));
  }
  return std::filesystem::is_empty(path) ||
         check_seal(Descriptor(path, O_RDONLY), Checking::as_read).state == SealState::not_hdf5;
}

SettledClaim judge_test(const SearchRequest& request, const tasks::Caller& caller, const tasks::Knowledge& knowledge) {
  // No routine tries so many scattered bases on each n.
  constexpr std::ptrdiff_t kMostScatteredBases = 30;
  if (std::ranges::count(format_bases(request.criterion.bases), ',') >= kMostScatteredBases) {
    caller.warn(
        fmt::format("this claim tries all {} bases on every n; if they are a hashed table, of which each n meets one "
                    "row, give it as 'hash' and 'table' in a routine file",
                    request.criterion.bases.size()));
  }
  const Verdict verdict = tasks::verify(request, caller, knowledge);
  return {{tasks::as_routine(request), verdict}, verdict_text(request, verdict)};
}

SettledClaim judge_routine(const RoutineRequest& request, const tasks::Caller& caller,
                           const tasks::Knowledge& knowledge) {
  const Verdict verdict = tasks::verify_routine(request, caller, knowledge);
  return {{request.routine, verdict}, verdict_text(request.routine, verdict)};
}

}  // namespace

std::vector<Claim> read_claims(const Settings& flags, const tasks::Caller& caller) {
  const std::vector<std::string> paths = flags.each(option::kJob);
  ClaimFiles files{flags.each(option::kKnown)};
  files.used.insert(files.used.end(), paths.begin(), paths.end());
  if (paths.size() > 1) flags.refuse("is for one routine at a time", option::kVectors);

  std::vector<Claim> claims;
  for (const std::string& path : paths.empty() ? std::vector<std::string>{""} : paths) {
    claims.push_back(read_claim(path, flags, caller, files));
    if (paths.size() > 1 && std::holds_alternative<SearchRequest>(claims.back().request))
      flags.refuse("goes with only one job file, since a store holds one search", option::kStore);
  }
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const std::optional<Setting>& vectors = files.vectors[i];
    if (!vectors) continue;
    claims[i].vectors.emplace(vectors->text, files.used);
    if (!flags.has(option::kVectors)) require_only_vectors_at(*vectors);
    files.used.push_back(vectors->text);
  }
  return claims;
}

tasks::Knowledge open_known(const KnownResults& known, const tasks::Caller& caller) {
  tasks::Knowledge knowledge{{}, known.installed};
  auto statement = known.complete_for.begin();
  for (const std::filesystem::path& file : known.files) {
    const std::string path = file;
    if (!is_plain_list(path)) {
      knowledge.given.push_back(tasks::known_store(path));
      continue;
    }
    const auto stated = statement != known.complete_for.end() ? std::optional(*statement++) : std::nullopt;
    const auto open = [path] { return open_known_list(path); };
    knowledge.given.push_back(tasks::known_list(path, open, stated, caller));
  }
  if (statement != known.complete_for.end()) throw InputError("each --complete-for needs a plain list among --known");
  return knowledge;
}

SettledClaim settle(const Claim& claim, const tasks::Caller& caller, tasks::Knowledge knowledge) {
  for (const std::string& path : claim.known_stores) knowledge.given.push_back(tasks::known_store(path));
  const auto* routine = std::get_if<RoutineRequest>(&claim.request);
  SettledClaim outcome = routine != nullptr ? judge_routine(*routine, caller, knowledge)
                                            : judge_test(std::get<SearchRequest>(claim.request), caller, knowledge);
  JudgedRoutine& judged = outcome.judged;
  judged.file = claim.file;
  if (!claim.vectors) return outcome;
  try {
    claim.vectors->write(
        vectors_csv(tasks::test_vectors(judged.routine, judged.verdict.counterexamples, caller, knowledge)));
  } catch (const StoppedEarly& stop) {
    caller.warn(std::string(stop.what()) + ", so none were written");
    outcome.lacks_vectors = true;
  }
  return outcome;
}

std::optional<Design> make_design(const DesignRequest& request, const KnownResults& known,
                                  const tasks::Caller& caller) {
  try {
    const std::optional<tasks::DesignedRoutine> made = tasks::design(request, caller, open_known(known, caller));
    return made ? std::optional(Design{made->routine, made->verdict, design_text(*made, request.form)}) : std::nullopt;
  } catch (const StoppedEarly&) {
    return std::nullopt;
  }
}

}  // namespace psphunt::request
