// From a ticket to its unit of a search, and back.
#include "tasks/search/work.hpp"

#include <algorithm>

namespace psphunt::tasks {

SearchWork::SearchWork(SearchTerms terms)
    : TypedWork(std::move(terms)),
      kernel_(this->terms().replayed.empty() ? default_kernel() : portable_kernel()),
      engine_(make_engine(this->terms().job, kernel_)) {
  // The default kernel has been checked as it was chosen.
  if (&kernel_ == &portable_kernel()) check_kernel(kernel_);
}

cluster::Tickets SearchWork::tickets(const std::vector<LedgerEntry>& finished) const {
  if (!terms().replayed.empty()) return {terms().replayed.size()};
  const ShardUnits shard{terms().shard};
  cluster::Tickets tickets{shard.size(engine_->unit_count())};
  for (const LedgerEntry& entry : finished) {
    if (shard.holds(entry.unit.id)) tickets.finished_before.push_back(shard.ticket_of(entry.unit.id));
  }
  std::ranges::sort(tickets.finished_before);
  return tickets;
}

ComputedUnit SearchWork::take_unit(cluster::Completion& done) const {
  ComputedUnit computed = take_outcome(done);
  if (computed.unit != unit_of(done.ticket)) throw std::runtime_error("another rank cuts the job into other units");
  return computed;
}

std::optional<ComputedUnit> SearchWork::compute(u64 ticket, const StopFlag& stop) const {
  const Unit unit = unit_of(ticket);
  std::optional<UnitResult> result = engine_->run(unit, stop);
  return result ? std::optional(ComputedUnit{unit, std::move(*result)}) : std::nullopt;
}

Unit SearchWork::unit_of(u64 ticket) const {
  const auto& [job, shard, replayed] = terms();
  return replayed.empty() ? engine_->unit(ShardUnits{shard}.unit_id_of(ticket)) : replayed.at(ticket);
}

}  // namespace psphunt::tasks
