// What a merge refuses, so that no work is lost and no counts pass for records.
#include "tasks/merge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/ledger.hpp"
#include "model/wording.hpp"
#include "store/merge.hpp"
#include "store/posix_files.hpp"
#include "store/writer.hpp"

namespace psphunt::tasks {
namespace {

void require_one_question(const std::vector<MergeInput>& inputs) {
  const Criterion& first = criterion_of(inputs.front().ledger);
  for (const MergeInput& input : inputs) {
    const Criterion& other = criterion_of(input.ledger);
    if (other == first) continue;
    throw InputError(fmt::format("these are different questions: {} holds {}, and {} holds {}", inputs.front().name,
                                 describe(first), input.name, describe(other)));
  }
}

// Records are given up only on request, and counts never pass for records.
Keep keep_of(const std::vector<MergeInput>& inputs, std::optional<Keep> asked) {
  const auto kept_by = [](const MergeInput& input) { return input.ledger.keep; };
  const auto counting = std::ranges::find(inputs, Keep::counts, kept_by);
  if (counting == inputs.end()) return asked.value_or(Keep::records);
  if (asked ? asked == Keep::counts : std::ranges::count(inputs, Keep::records, kept_by) == 0) return Keep::counts;
  throw InputError(counting->name + " keeps only counts, so the joined store can have no records: give --keep counts");
}

}  // namespace

MergeOutcome merge(const MergeRequest& request, const std::function<void(std::string_view)>& warn) {
  const auto& [target, inputs, keep] = request;
  if (inputs.empty()) throw InputError("a merge needs a store to join");
  const std::filesystem::path draft = Draft::path_for(without_links(target));
  for (const std::filesystem::path& input : inputs) {
    if (std::error_code absent; !std::filesystem::equivalent(input, draft, absent)) continue;
    throw InputError(fmt::format("{} is where a save of {} writes, so it would be lost: rename it first",
                                 input.string(), target.string()));
  }
  StoreWriter writer(target, warn);
  if (keep == Keep::counts && writer.ledger() != nullptr && writer.ledger()->keep == Keep::records) {
    throw InputError(target.string() + " has records, which --keep counts would lose: name another --store");
  }
  std::vector<MergeInput> stores;
  // Beside the target, since a temporary folder may be small, or in memory.
  const auto spool = std::make_shared<Spool>(std::filesystem::absolute(target).parent_path());
  // So that no merge can lose work.
  if (writer.ledger() != nullptr) stores.push_back(read_merge_input(target, spool));
  for (const std::filesystem::path& input : inputs) stores.push_back(read_merge_input(input, spool));
  require_one_question(stores);

  MergedStore merged = merge_stores(stores, keep_of(stores, keep));
  writer.replace(merged.ledger, merged.records);
  return {std::move(merged.ledger), writer.count()};
}

}  // namespace psphunt::tasks
