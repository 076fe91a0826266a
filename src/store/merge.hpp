// Joins stores of one criterion, such as the shards of a job, into one ledger and one stream of records.
#pragma once

#include <string>
#include <vector>

#include "model/ledger.hpp"
#include "store/record_sorter.hpp"

namespace psphunt {

// All that a store holds. An open store costs a file and some megabytes, and there may be thousands of inputs.
struct MergeInput {
  std::string name;  // for messages
  Ledger ledger;
  PackedRecords records;  // none if it keeps counts

  [[nodiscard]] bool keeps_records() const { return ledger.keep == Keep::records; }
};

// Throws as StoreReader's constructor does. The inputs of a merge should share their spool.
MergeInput read_merge_input(const std::string& path, const std::shared_ptr<Spool>& spool = std::make_shared<Spool>());

struct MergedStore {
  Ledger ledger;
  // Throws std::runtime_error on reaching a number about which two inputs disagree.
  RecordStream records;
};

// Joins at least one store, all of one criterion. The segments of one job pool their units, and a segment that lies
// within finished ones is checked against them and left out. Throws InputError where an unfinished segment overlaps
// another job's, and std::runtime_error where two inputs disagree about a unit. The inputs must outlive the result.
// Keep::records requires that all of them have records. Keep::counts also throws InputError where it cannot count each
// find once.
MergedStore merge_stores(const std::vector<MergeInput>& inputs, Keep keep = Keep::records);

}  // namespace psphunt
