#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "engine/construct/listing/listing.hpp"
#include "engine/engine.hpp"

namespace psphunt::testing {

// Runs all of a job's units, and checks that each find lies in the interval that owns it. Ascending; a number that
// two units report is listed twice.
inline std::vector<u128> run_units(const Job& job, const PowerKernel& kernel = default_kernel()) {
  const auto engine = make_engine(job, kernel);
  const StopFlag stop{false};
  std::vector<u128> found;
  for (u64 id = 0; id < engine->unit_count(); ++id) {
    const Unit unit = engine->unit(id);
    const UnitResult result = engine->run(unit, stop).value();
    for (const Pseudoprime& record : result.finds) {
      const bool is_listed = job.cover() == Cover::pivots && construct::is_order_unit(unit);
      const u128 place = is_listed ? order_place_of(job, record).value_or(0) : owner_of(job, record);
      EXPECT_TRUE((Range{unit.first, unit.last}.contains(place))) << to_string(record.n);
      found.push_back(record.n);
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

inline Job sieve_job(Criterion criterion, Range range, std::string tuning = "") {
  return {std::move(criterion), range, EngineKind::sieve, PrimeRule::proof, std::move(tuning)};
}

}  // namespace psphunt::testing
