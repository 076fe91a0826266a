// Plain lists, stores and the installed stores as known results.
#include "tasks/known/known.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <link.h>

#include <algorithm>
#include <utility>

#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "primality/composites.hpp"
#include "primality/factor.hpp"
#include "store/reader.hpp"
#include "tasks/known/survey.hpp"

namespace psphunt::tasks {
namespace {

NumberStream within(Range range, NumberStream next) {
  return [range, next = std::move(next)] {
    std::optional<u128> n = next();
    while (n && *n < range.from) n = next();
    return n && *n <= range.to ? n : std::nullopt;
  };
}

// The first of the numbers that is no pseudoprime of this kind.
std::optional<u128> first_stranger(const std::vector<u128>& numbers, const Criterion& criterion) {
  std::vector<u128> passing = numbers;
  keep_passing(passing, criterion);
  keep_composites(passing);
  if (criterion.trial_limit > 0)
    std::erase_if(passing, [&](u128 n) { return has_factor_up_to(criterion.trial_limit, n); });
  const auto stranger = std::ranges::mismatch(numbers, passing).in1;
  return stranger != numbers.end() ? std::optional(*stranger) : std::nullopt;
}

// The program, or the shared library, that this code is in.
std::filesystem::path own_file() {
  static const char marker = 0;
  Dl_info ignored{};
  link_map* map = nullptr;
  const bool is_in_library =
      dladdr1(&marker, &ignored, reinterpret_cast<void**>(&map), RTLD_DL_LINKMAP) != 0 && *map->l_name != '\0';
  std::error_code absent;
  return std::filesystem::canonical(is_in_library ? map->l_name : "/proc/self/exe", absent);
}

// The prefix is the file's own folder in a build, one above it for bin/ and lib/, and two for lib/ARCHITECTURE/.
std::filesystem::path installed_results() {
  std::filesystem::path prefix = own_file();
  for (int level = 0; level < 3; ++level) {
    prefix = prefix.parent_path();
    const std::filesystem::path results = prefix / "share/psphunt/results";
    if (std::error_code absent; std::filesystem::is_directory(results, absent)) return results;
  }
  return {};
}

NumberStream numbers_of(RecordStream next) {
  return [next = std::move(next)]() -> std::optional<u128> {
    const Pseudoprime* record = next();
    return record != nullptr ? std::optional(record->n) : std::nullopt;
  };
}

// An open store costs a file and a megabyte, and a routine may have a thousand. So a few numbers are held, and for more
// the store is opened again when needed.
std::function<NumberStream(Range)> streams_of(const StoreReader& store, const std::filesystem::path& path) {
  constexpr u64 kMostHeld = 1000;
  if (store.count() > kMostHeld) {
    return [path, criterion = criterion_of(store.ledger())](Range range) {
      const StoreReader again(path);
      if (criterion_of(again.ledger()) != criterion || !gaps_in(again.ledger(), range).empty())
        throw std::runtime_error(path.string() + " was replaced by another store while it was in use");
      return numbers_of(again.records(range));
    };
  }
  const auto held = std::make_shared<std::vector<Pseudoprime>>();
  for (const RecordStream next = store.records(); const Pseudoprime* record = next();) held->push_back({record->n, {}});
  return [held](Range range) { return within(range, [held, next = numbers_of(stream_of(*held))] { return next(); }); };
}

// Nothing if the store keeps only counts: any claim would hold on its empty list.
std::optional<Known> records_known_in(const std::filesystem::path& path) {
  const StoreReader store(path);
  if (!store.keeps_records()) return std::nullopt;
  const Ledger& ledger = store.ledger();
  // No composite lies below a store that begins at 4 or lower.
  const Range whole{1, range_of(ledger).to};
  return Known{.name = path.string(),
               .criterion = criterion_of(ledger),
               .complete_in = without_pieces(whole, gaps_in(ledger, whole)),
               .count = store.count(),
               .numbers_in = streams_of(store, path),
               .theorems = theorems_of(ledger),
               .builds = builds_of(ledger),
               .rests_on_baillie_psw = rests_on_baillie_psw(ledger, whole),
               .is_finished = is_complete(ledger)};
}

// In the order of their names.
std::vector<std::filesystem::path> stores_in(const std::filesystem::path& folder) {
  std::error_code absent;
  std::vector<std::filesystem::path> paths;
  for (const std::filesystem::path& path : std::filesystem::directory_iterator(folder, absent)) {
    if (path.extension() == ".h5" && std::filesystem::file_size(path, absent) != 0) paths.push_back(path);
  }
  std::ranges::sort(paths);
  return paths;
}

void pass_over_if_unreadable(const Caller& caller, const std::function<void()>& read) {
  try {
    read();
  } catch (const std::runtime_error& error) {
    caller.warn(fmt::format("a store is passed over: {}", error.what()));
  }
}

// A ledger takes up to a hundred times as long to read as a question, and most questions settle nothing. So each is
// read only when it is first needed, and once a process.
struct InstalledStore {
  std::filesystem::path path;
  Criterion question;
  bool is_read = false;
  std::optional<Known> known = std::nullopt;
};

std::vector<InstalledStore> read_installed_questions(const Caller& caller) {
  std::vector<InstalledStore> stores;
  for (const std::filesystem::path& path : stores_in(installed_results())) {
    pass_over_if_unreadable(caller, [&] { stores.push_back({path, read_question_of(path)}); });
  }
  return stores;
}

const std::optional<Known>& known_in(InstalledStore& store, const Caller& caller) {
  if (std::exchange(store.is_read, true)) return store.known;
  pass_over_if_unreadable(caller, [&] { store.known = records_known_in(store.path); });
  if (store.known) store.known->name = "results/" + store.path.filename().string();
  return store.known;
}

}  // namespace

// The count and the sum are those that FLINT's examples give.
Fingerprint feitsma_fingerprint() {
  return {"Feitsma's list", {{Test::fermat, {2}}, {1, kMaxU64}}, 118'968'378, 6'235'045'495'123'121'954};
}

Known known_list(const std::string& name, const std::function<NumberStream()>& open,
                 const std::optional<Completeness>& stated, const Caller& caller, const Fingerprint& fingerprint) {
  const Completeness& claimed = stated ? *stated : fingerprint.completeness;
  const Criterion criterion = checked(claimed.criterion);
  if (criterion.test == Test::carmichael) throw InputError("a list of Carmichael numbers settles no test");
  const auto refuse = [&](const std::string& why) {
    if (stated) throw InputError(fmt::format("{} is not the list that it is said to be: {}", name, why));
    throw InputError(fmt::format("{} is not {}: {}; say with --complete-for what it is complete for", name,
                                 fingerprint.description, why));
  };

  constexpr std::size_t kBatch = 4096;
  u64 count = 0;
  u64 sum = 0;
  u128 last = 0;
  const NumberStream next = open();
  for (std::optional<u128> n = next(); n;) {
    if (caller.should_stop()) throw StoppedEarly(caller.why_stopped() + " while reading " + name);
    std::vector<u128> batch;
    for (; n && batch.size() < kBatch; n = next()) {
      if (*n <= last) throw InputError(fmt::format("{} must ascend, but {} follows {}", name, *n, last));
      last = *n;
      ++count;
      sum += low_word(*n);
      batch.push_back(*n);
    }
    if (const auto stranger = first_stranger(batch, criterion))
      refuse(fmt::format("{} is not among the {}", *stranger, describe(criterion)));
  }
  if (!stated && (count != fingerprint.count || sum != fingerprint.sum)) {
    refuse(fmt::format("it has {} numbers with the sum {} mod 2^64, and that has {} with the sum {}", count, sum,
                       fingerprint.count, fingerprint.sum));
  }
  // A command that has failed leaves an empty list too.
  if (count == 0) {
    sweep_upwards(criterion, claimed.range, Knowledge{}, caller, [&](u128 missing) {
      refuse(fmt::format("it is empty, and so lacks {}", missing));
      return false;
    });
  }
  const std::string warrant = stated ? "is complete on the user's word"
                                     : fmt::format("has the published count and sum of {}", fingerprint.description);
  return {.name = name,
          .criterion = criterion,
          .complete_in = {claimed.range},
          .count = count,
          .numbers_in = [open](Range range) { return within(range, open()); },
          .theorems = {fmt::format("{} {}.", name, warrant)},
          .is_plain_list = true};
}

Known known_store(const std::filesystem::path& path) {
  if (std::error_code absent; std::filesystem::file_size(path, absent) == 0)
    throw InputError(path.string() + " is an empty file, and no store");
  if (std::optional<Known> known = records_known_in(path)) return std::move(*known);
  throw InputError(path.string() + " keeps only counts, so it has no numbers to put a claim to");
}

std::vector<Known> known_stores_in(const std::filesystem::path& folder, const Caller& caller) {
  std::vector<Known> known;
  for (const std::filesystem::path& path : stores_in(folder)) {
    pass_over_if_unreadable(caller, [&] {
      if (std::optional<Known> store = records_known_in(path)) known.push_back(std::move(*store));
    });
  }
  return known;
}

std::vector<const Known*> Knowledge::lists_for(const SearchRequest& request, const Caller& caller) const {
  std::vector<const Known*> lists;
  const auto consider = [&](const Known& list) {
    const bool is_trusted = !list.rests_on_baillie_psw || request.prime_rule == PrimeRule::baillie_psw;
    if (is_trusted && implies(request.criterion, list.criterion)) lists.push_back(&list);
  };
  std::ranges::for_each(given, consider);
  if (!takes_installed) return lists;

  static std::vector<InstalledStore> installed = read_installed_questions(caller);
  for (InstalledStore& store : installed) {
    if (implies(request.criterion, store.question) && known_in(store, caller)) consider(*store.known);
  }
  return lists;
}

}  // namespace psphunt::tasks
