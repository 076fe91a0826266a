// One saved state of a store, which is a main file and the runs that it lists: how it is read and written.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "model/ledger.hpp"
#include "store/reader.hpp"
#include "store/store_file.hpp"

namespace psphunt {

inline constexpr u32 kFormatVersion = 2;

struct Run {
  std::string name;  // in the RunFolder
  std::string seal;
  Tables tables;
};

Tables tables_of(const std::vector<Run>& runs);
// None if the ledger keeps counts.
Tables own_tables_of(const StoreFile& main_file, const Ledger& ledger);

// What one save has left. No n is in two of its tables.
struct StoreState {
  StoreFile file;
  u32 format_version = kFormatVersion;
  Ledger ledger;
  Tables own_tables;  // those of the main file
  std::vector<Run> runs;

  [[nodiscard]] Tables tables() const;
  // Of the finds, be they records or counted.
  [[nodiscard]] u64 count() const;
};

// Throws as StoreReader's constructor does.
StoreState read_state(const std::filesystem::path& path, EditedStore edited, Checking when);

// Writes all of a main file but its own records, of which it has `own_count`. The ledger's entries must be in the order
// of their ids. `earlier` may be null; else what has not changed is copied from it.
void write_state(const h5::Group& root, const Ledger& ledger, const std::vector<Run>& runs, u64 own_count,
                 const StoreState* earlier);

}  // namespace psphunt
