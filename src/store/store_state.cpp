// The root of a main file: its mark, its format, its list of runs. A read that meets a save begins again.
#include "store/store_state.hpp"

#include <fmt/format.h>

#include <optional>
#include <system_error>

#include "model/ledger.hpp"
#include "store/layout.hpp"
#include "store/posix_files.hpp"
#include "store/run_folder.hpp"

namespace psphunt {
namespace {

constexpr const char* kMarkAttribute = "psphunt_store";
constexpr const char* kVersionAttribute = "format_version";

constexpr std::string_view kStoreDescription =
    "If complete is 1, /pseudoprimes/n lists every composite in [from, to] that passes the test for all of /bases, and "
    "meets the attributes of /conditions. A (hi, lo) pair is the integer hi * 2^64 + lo. The prime factors of n[i] are "
    "factors[factor_start[i]] up to, not including, factors[factor_start[i + 1]]. The bits of passed, from the lowest, "
    "are fermat, euler, euler-jacobi, strong and, in a search for those, carmichael. Those of passed_lucas, where "
    "a Lucas test was searched, are lucas, strong-lucas, extra-strong-lucas, almost-extra-strong-lucas and frobenius. "
    "/segments and /folded are the "
    "ledger of the finished work. An unfinished store may have more records in the files that /runs names, which lie "
    "in a folder with the name of this file and .runs.";

constexpr std::string_view kCountsDescription =
    "This store keeps no list. If complete is 1, count is the number of composites in [from, to] that pass the test "
    "for all of /bases, and meet the attributes of /conditions. The table /counts divides them by size, by the tests "
    "that they pass and by their factors. A (hi, lo) pair is the integer hi * 2^64 + lo. /segments and /folded are the "
    "ledger of the finished work.";

// For people and other programs; we derive all of it anew when reading.
void write_overview(const h5::Group& root, const Ledger& ledger, u64 count) {
  root.set_text("from", to_string(range_of(ledger).from));
  root.set_text("to", to_string(range_of(ledger).to));
  root.set_number<std::uint8_t>("complete", is_complete(ledger) ? 1 : 0);
  root.set_number("count", count);
}

u32 known_format_of(const h5::Group& root) {
  if (!root.has_attribute(kMarkAttribute)) throw InputError("an HDF5 file, but not a psphunt store");
  const auto version = root.number<u32>(kVersionAttribute);
  if (version < 1 || version > kFormatVersion) {
    throw InputError(fmt::format("the store has format version {}, and this psphunt reads only versions 1 to {}",
                                 version, kFormatVersion));
  }
  return version;
}

void write_run_list(const h5::Group& table, const std::vector<Run>& runs) {
  std::vector<std::string> names;
  std::vector<std::string> seals;
  for (const Run& run : runs) {
    names.push_back(run.name);
    seals.push_back(run.seal);
  }
  h5::write_column(table, "name", names);
  h5::write_column(table, "seal", seals);
}

Run open_run(const RunFolder& folder, const std::string& name, const std::string& seal, Checking when) {
  require_sound(RunFolder::is_run_name(name), "a run has an impossible name");
  const std::filesystem::path path = folder.path() / name;
  try {
    const StoreFile file = StoreFile::open(path, when);
    require_sound(file.seal() == seal, "its checksum is not the one that was saved");
    return {name, seal, file.open_tables()};
  } catch (const std::system_error& error) {
    if (error.code().value() != ENOENT) throw;
    throw DamagedStore(
        fmt::format("the store lacks its run {}; it must be moved or copied together with that folder", path.string()));
  } catch (const std::runtime_error& error) {
    throw DamagedStore(fmt::format("in its run {}: {}", path.string(), error.what()));
  }
}

std::vector<Run> open_runs(const h5::Group& table, const RunFolder& folder, Checking when) {
  const auto names = h5::read_column<std::string>(table, "name");
  const auto seals = h5::read_column<std::string>(table, "seal");
  require_sound(names.size() == seals.size(), "the columns of its runs differ in length");
  std::vector<Run> runs;
  for (std::size_t i = 0; i < names.size(); ++i) runs.push_back(open_run(folder, names[i], seals[i], when));
  return runs;
}

// Gives read(), and puts the path into its errors.
template <class Read>
auto reading_store(const std::filesystem::path& path, const Read& read) {
  try {
    return retrying_stale_handles(read);
  } catch (const InputError& error) {
    throw InputError(path.string(), error.what());
  } catch (const DamagedStore& error) {
    throw DamagedStore(path.string() + ": " + error.what());
  } catch (const std::system_error& error) {
    throw_unreadable(path, error);
  }
}

// Nothing if a save has removed one of the state's runs meanwhile.
std::optional<StoreState> try_to_read(const std::filesystem::path& path, EditedStore edited, Checking when) {
  StoreFile file = StoreFile::load_or_open(path, when);
  const u32 version = known_format_of(file.root());
  require_sound(!file.seal().empty() || edited == EditedStore::accept,
                "its checksum is missing, so it was cut short, or changed by another program");
  std::vector<Run> runs;
  try {
    if (file.root().has("runs")) {
      runs = open_runs(file.root().open("runs"), RunFolder(std::filesystem::canonical(path)), when);
    }
  } catch (const DamagedStore&) {
    if (file.seal().empty() || read_seal(path) == file.seal()) throw;
    return std::nullopt;
  }
  Ledger ledger = read_ledger(file.root());
  Tables tables = own_tables_of(file, ledger);
  return StoreState{std::move(file), version, std::move(ledger), std::move(tables), std::move(runs)};
}

}  // namespace

Tables tables_of(const std::vector<Run>& runs) {
  Tables tables;
  for (const Run& run : runs) tables.insert(tables.end(), run.tables.begin(), run.tables.end());
  return tables;
}

Tables own_tables_of(const StoreFile& main_file, const Ledger& ledger) {
  return ledger.keep == Keep::records ? main_file.open_tables() : Tables{};
}

u64 StoreState::count() const { return size_of(tables()) + counted_total(ledger).count; }

Tables StoreState::tables() const {
  Tables all = tables_of(runs);
  all.insert(all.end(), own_tables.begin(), own_tables.end());
  return all;
}

StoreState read_state(const std::filesystem::path& path, EditedStore edited, Checking when) {
  while (true) {
    if (auto state = reading_store(path, [&] { return try_to_read(path, edited, when); })) return std::move(*state);
  }
}

Criterion read_question_of(const std::filesystem::path& path) {
  return reading_store(path, [&] {
    const StoreFile file = StoreFile::open(path, Checking::as_read);
    known_format_of(file.root());
    return read_question(file.root());
  });
}

void write_state(const h5::Group& root, const Ledger& ledger, const std::vector<Run>& runs, u64 own_count,
                 const StoreState* earlier) {
  root.set_text(kMarkAttribute, ledger.keep == Keep::records ? kStoreDescription : kCountsDescription);
  root.set_number(kVersionAttribute, kFormatVersion);
  write_ledger(root, ledger, earlier == nullptr ? SavedLedger{} : SavedLedger{&earlier->file.root(), &earlier->ledger});
  if (!runs.empty()) write_run_list(root.create("runs"), runs);
  write_overview(root, ledger, own_count + size_of(tables_of(runs)) + counted_total(ledger).count);
}

}  // namespace psphunt
