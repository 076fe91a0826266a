#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "arith/power_kernel.hpp"
#include "engine/job.hpp"
#include "engine/unit.hpp"

namespace psphunt {

using StopFlag = std::atomic<bool>;

// Cuts one job into units and computes them; it knows nothing of MPI or files. Making one is quick and allocates
// little: its tables are built by the first unit that needs them, and shared. All members may be called from any
// thread.
class Engine {
 public:
  virtual ~Engine() = default;

  // Rises whenever a change alters the units or a work digest.
  [[nodiscard]] virtual u32 algorithm_version() const = 0;
  // The outside theorems that the result rests on, a sentence each.
  [[nodiscard]] virtual std::vector<std::string> theorems() const = 0;

  // At least 1. Units cost about the same, some seconds at most in a feasible job, and are best run in order.
  [[nodiscard]] virtual u64 unit_count() const = 0;
  [[nodiscard]] virtual Unit unit(u64 id) const = 0;

  // From a model of a reference core, never from a timing; good to a small factor.
  [[nodiscard]] virtual double unit_seconds(u64 id) const = 0;
  [[nodiscard]] virtual double total_seconds() const = 0;
  // For one process, without the finds.
  [[nodiscard]] virtual double memory_bytes(unsigned threads) const = 0;

  // Gives nothing if `stop` was raised, which it notices well within a second. Any interval of the domain will do as a
  // unit, not only this engine's own.
  [[nodiscard]] virtual std::optional<UnitResult> run(const Unit& unit, const StopFlag& stop) const = 0;
};

// Throws InputError for a tuning that the engine does not know.
std::unique_ptr<Engine> make_engine(const Job& job, const PowerKernel& kernel = default_kernel());

// The engine with the lower total_seconds(); job.engine and job.tuning are ignored.
EngineKind cheaper_engine(const Job& job);

// What the units' intervals tile: the job's range for sieve, and 1 to the square root of its end for construct.
Range unit_domain(const Job& job);

// The place in the domain of the unit that finds a record: n for sieve, and the pivot for construct. The divisors of
// a base that only pass by ZeroBase::pass follow the same rule.
u128 owner_of(const Job& job, const Pseudoprime& record);

}  // namespace psphunt
