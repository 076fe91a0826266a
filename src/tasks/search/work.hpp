// The units of a search, as work that the ranks share.
#pragma once

#include "cluster/wire.hpp"
#include "engine/engine.hpp"

namespace psphunt {

PSPHUNT_SERIALIZE(Job, criterion, range, engine, prime_rule, tuning)
PSPHUNT_SERIALIZE(Shard, index, count)
PSPHUNT_SERIALIZE(Unit, id, first, last, part, parts)
PSPHUNT_SERIALIZE(UnitEvidence, pivots, order_digest, work_digest)
PSPHUNT_SERIALIZE(UnitResult, evidence, finds)

namespace tasks {

// The units of a shard: every count-th. A unit's ticket is its place in its shard.
struct ShardUnits : Shard {
  [[nodiscard]] bool holds(u64 unit_id) const { return unit_id % count == index - 1; }
  [[nodiscard]] u64 size(u64 unit_count) const { return unit_count < index ? 0 : (unit_count - index) / count + 1; }
  [[nodiscard]] u64 ticket_of(u64 unit_id) const { return unit_id / count; }
  [[nodiscard]] u64 unit_id_of(u64 ticket) const { return ticket * count + index - 1; }
};

struct SearchTerms {
  Job job;
  Shard shard = {};
  std::vector<Unit> replayed = {};  // by an audit, on the portable kernel, in place of the shard's units
};
PSPHUNT_SERIALIZE(SearchTerms, job, shard, replayed)

struct ComputedUnit {
  Unit unit;
  UnitResult result;
};
PSPHUNT_SERIALIZE(ComputedUnit, unit, result)

class SearchWork final : public cluster::TypedWork<SearchTerms, ComputedUnit> {
 public:
  // Throws std::runtime_error if the kernel differs from GMP on this CPU.
  explicit SearchWork(SearchTerms terms);

  [[nodiscard]] const Engine& engine() const { return *engine_; }
  [[nodiscard]] cluster::Tickets tickets(const std::vector<LedgerEntry>& finished = {}) const;
  // Throws if the rank that did the unit has cut the job differently.
  [[nodiscard]] ComputedUnit take_unit(cluster::Completion& done) const;

  [[nodiscard]] std::string kernel() const override { return kernel_.name(); }
  [[nodiscard]] double memory_bytes(unsigned threads) const override { return engine_->memory_bytes(threads); }
  [[nodiscard]] std::optional<ComputedUnit> compute(u64 ticket, const StopFlag& stop) const override;

 private:
  [[nodiscard]] Unit unit_of(u64 ticket) const;

  const PowerKernel& kernel_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace tasks
}  // namespace psphunt
