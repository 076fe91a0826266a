// Reads a store: its ledger, and its records or counts in any range.
#pragma once

#include <filesystem>
#include <memory>

#include "model/ledger.hpp"
#include "store/errors.hpp"
#include "store/records.hpp"

namespace psphunt {

struct StoreState;

// A store that another program has rewritten has lost its seal. Only an audit has reason to read one.
// An audit also wants every byte checked at once, and so `accept` does that.
enum class EditedStore : std::uint8_t { refuse, accept };

// One saved state of a store, which later saves do not disturb. It takes no lock, and holds few records in memory.
// Like all of this folder, it is for one thread at a time.
class StoreReader {
 public:
  // Throws InputError for a missing file, a foreign one or a later format, and DamagedStore only if the bytes are wrong
  // or a run is missing. A failure of the system is another exception. The records of a large store are checked only as
  // they are read, so counts and streams may throw DamagedStore too.
  explicit StoreReader(const std::filesystem::path& path, EditedStore edited = EditedStore::refuse);

  [[nodiscard]] u32 format_version() const;
  [[nodiscard]] bool edited() const;
  [[nodiscard]] bool has_runs() const;
  // Each segment's entries are in the order of their ids.
  [[nodiscard]] const Ledger& ledger() const;

  [[nodiscard]] bool keeps_records() const { return ledger().keep == Keep::records; }
  // Of the finds, mod 2^64. Nothing if that would take a pass through very many records.
  [[nodiscard]] std::optional<u64> sum() const;

  // These throw IncompleteStore if the store keeps only counts, and those do not hold the answer.
  [[nodiscard]] u64 count(Range range = {0, kMaxU128}, RecordShape shape = {}) const;
  // The stream may outlive the reader.
  [[nodiscard]] RecordStream records(Range range = {0, kMaxU128}) const;
  // Requires a store that keeps counts.
  [[nodiscard]] CountTable counts(Range range) const;

 private:
  std::shared_ptr<const StoreState> state_;
};

// What a store has searched for, in a fraction of the time that a reader takes. It throws as that does.
Criterion read_question_of(const std::filesystem::path& path);

}  // namespace psphunt
