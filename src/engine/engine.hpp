// What every search engine does, and all that the rest of the program may ask about them.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "arith/power_kernel.hpp"
#include "model/ledger.hpp"
#include "model/stop.hpp"

namespace psphunt {

class Amendment;

// Cuts one job into units and computes them; it knows nothing of MPI or files. Making one is quick and allocates
// little: its tables are built by the first unit that needs them, and shared. All members may be called from any
// thread.
class Engine {
 public:
  virtual ~Engine() = default;

  // Rises whenever a change alters the units or a work digest.
  [[nodiscard]] virtual u32 algorithm_version() const = 0;
  // The outside theorems that the result rests on, a sentence each.
  [[nodiscard]] virtual std::vector<std::string> theorems() const { return {}; }

  // At least 1. Units cost about the same, some seconds at most in a feasible job, and are best run in order.
  [[nodiscard]] virtual u64 unit_count() const = 0;
  [[nodiscard]] virtual Unit unit(u64 id) const = 0;

  // From a model of a reference core, never from a timing; good to a small factor. By default all units cost alike.
  [[nodiscard]] virtual double unit_seconds(u64 /*id*/) const {
    return total_seconds() / static_cast<double>(unit_count());
  }
  [[nodiscard]] virtual double total_seconds() const = 0;
  // For one process, without the finds.
  [[nodiscard]] virtual double memory_bytes(unsigned threads) const = 0;

  // Share `index` of `count` of a unit's work, for a timed sample. By default the unit gets more parts.
  [[nodiscard]] virtual Unit slice(const Unit& unit, u64 index, u64 count) const {
    return {unit.id, unit.first, unit.last, static_cast<u32>(unit.part * count + index),
            static_cast<u32>(unit.parts * count)};
  }
  // A short piece of work that builds the tables which the last units would not, if there are such tables.
  [[nodiscard]] virtual std::optional<Unit> table_builder() const { return std::nullopt; }
  // The CPU time that units have spent so far on what a process works out once, and no table_builder() could.
  [[nodiscard]] virtual double lazy_set_up_seconds() const { return 0; }
  // The tuning that cuts the job into about this many units, which is more than it has now; empty if there is none.
  [[nodiscard]] virtual std::string tuning_for_units(u64 /*wanted*/) const { return ""; }

  // Gives nothing if `stop` was raised, which it notices well within a second. Any interval of the domain will do as a
  // unit, not only this engine's own.
  [[nodiscard]] std::optional<UnitResult> run(const Unit& unit, const StopFlag& stop) const;

 private:
  // The engine's own share of run(), before the amendment. At a stop it gives nothing, or throws Stopped.
  [[nodiscard]] virtual std::optional<UnitResult> search(const Unit& unit, const StopFlag& stop) const = 0;

  friend std::unique_ptr<Engine> make_engine(const Job& job, const PowerKernel& kernel);
  std::shared_ptr<Amendment> amendment_;  // for a table, or for ZeroBase::pass
};

// Throws InputError for a tuning that the engine does not know.
std::unique_ptr<Engine> make_engine(const Job& job, const PowerKernel& kernel = default_kernel());

// The engine's units, one after the other on this thread: all of them, or every `parts`-th from `part` on. Of the
// evidence it gives only the work digest.
std::optional<UnitResult> run_in_turn(const Engine& engine, const StopFlag& stop, u32 part = 0, u32 parts = 1);

// Whether the segment's units are as many as the engine's, and the finished ones the same.
bool has_units_of(const Segment& segment, const Engine& engine);

// The engine with the lowest total_seconds(); job.engine and job.tuning are ignored.
EngineKind cheaper_engine(const Job& job);

// Some jobs have order units (docs/method.md), which follow the pivots' units and take some of their finds.
bool may_have_order_units(const Job& job);
// The job whose pivots keep all their finds, unless its tuning asks for order units by name.
Job without_order_units(Job job);
bool is_order_unit(const Job& job, const Unit& unit);
// Whether its interval is one that the job's order units could have.
bool is_possible_order_unit(const Job& job, const Unit& unit);
// The place by which an order unit would own the record, unless none of the job could. The record may be unsound.
std::optional<u128> order_place_of(const Job& job, const Pseudoprime& record);

}  // namespace psphunt
