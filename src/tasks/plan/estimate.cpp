// Estimates a job's core time on this CPU. The engine's model says how the cost is spread; timed samples from all
// parts of the job say how far the model is out, and what each part finds.
#include "tasks/plan/plan.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <cmath>
#include <future>
#include <limits>

#include "model/stop.hpp"

namespace psphunt::tasks {
namespace {

constexpr u64 kSamples = 128;
// Pieces may take far less than the model says, or have no pivot at all.
constexpr u64 kMostPieces = 8 * kSamples;
// A job this short is simply run.
constexpr double kShortJobSeconds = 0.4;

// 1/2, 1/4, 3/4, 1/8, …: however many are taken, they are spread evenly (van der Corput).
double spread_position(u64 index) {
  double position = 0;
  for (double weight = 0.5; index != 0; index /= 2, weight /= 2) position += static_cast<double>(index % 2) * weight;
  return position;
}

u64 scaled_index(double position, u64 count) {
  return std::min(count - 1, static_cast<u64>(position * static_cast<double>(count)));
}

// What some pieces of work took and found, for each of their seconds in the model. A piece weighs as much as its unit.
struct Rates {
  void add(double unit_seconds, double model_seconds, double real_seconds, const std::vector<Pseudoprime>& found) {
    const double scale = model_seconds > 0 ? unit_seconds / model_seconds : 1;
    weight += unit_seconds;
    seconds += scale * real_seconds;
    finds += scale * static_cast<double>(found.size());
    for (const Pseudoprime& find : found) factors += scale * static_cast<double>(find.factors.size());
  }

  double weight = 0;
  double seconds = 0;
  double finds = 0;
  double factors = 0;
};

// The units whose intervals begin within a factor of 4. Both the model's error and the finds differ widely from one
// stratum to the next: the largest pivots take a thousandth of a search to one base, and give most of its finds.
struct Stratum {
  u64 first_id;
  u64 count;
  double model_seconds;
  u64 pieces = 0;
  double sampled_seconds = 0;
  Rates rates = {};

  [[nodiscard]] double likely_seconds() const {
    return rates.weight > 0 ? model_seconds * rates.seconds / rates.weight : model_seconds;
  }
};

std::vector<Stratum> strata_of(const Engine& engine) {
  constexpr u64 kMostPriced = 4096;
  const auto level_of = [&](u64 id) { return bit_length(engine.unit(id).first) / 2; };
  std::vector<Stratum> strata;
  for (u64 first = 0, end = 0; first < engine.unit_count(); first = end) {
    for (u64 last = first, beyond = end = engine.unit_count(); beyond - last > 1; end = beyond) {
      const u64 middle = last + (beyond - last) / 2;
      (level_of(middle) == level_of(first) ? last : beyond) = middle;
    }
    const u64 priced = std::min(end - first, kMostPriced);
    double seconds = 0;
    for (u64 i = 0; i < priced; ++i) seconds += engine.unit_seconds(first + low_word(u128{end - first} * i / priced));
    strata.push_back({first, end - first, seconds * static_cast<double>(end - first) / static_cast<double>(priced)});
  }
  return strata;
}

class Sampler {
 public:
  Sampler(const Engine& engine, const StopFlag& stop)
      : engine_(engine), stop_(stop), total_(engine.total_seconds()), strata_(strata_of(engine)) {}

  Estimate run() {
    if (total_ <= kShortJobSeconds) {
      for (Stratum& stratum : strata_) {
        for (u64 i = 0; i < stratum.count; ++i) take(stratum, piece_of(stratum.first_id + i, 0, total_));
      }
    } else {
      sample(std::clamp(total_ / 5, kShortJobSeconds, 25.0));
    }
    estimate_.startup_seconds += engine_.lazy_set_up_seconds();
    add_up_strata();
    return estimate_;
  }

 private:
  struct Piece {
    Unit unit;
    double model_seconds;
  };

  // The slice of about so many seconds that lies at this position in the unit. A power of 2 can be cut in many ways.
  [[nodiscard]] Piece piece_of(u64 id, double position, double seconds) const {
    const Unit unit = engine_.unit(id);
    const double most_slices = std::floor(std::numeric_limits<u32>::max() / static_cast<double>(unit.parts));
    const u64 slices =
        std::bit_floor(static_cast<u64>(std::clamp(1.4 * engine_.unit_seconds(id) / seconds, 1.0, most_slices)));
    // Each slice has the set-up of a unit, and so makes the estimate too high.
    constexpr u64 kFewestSlices = 8;
    if (slices < kFewestSlices) return {unit, engine_.unit_seconds(id)};
    return {engine_.slice(unit, scaled_index(position, slices), slices),
            engine_.unit_seconds(id) / static_cast<double>(slices)};
  }

  [[nodiscard]] Piece piece_in(const Stratum& stratum, double position, double seconds) const {
    const double within = std::fmod(position * static_cast<double>(stratum.count), 1.0);
    return piece_of(stratum.first_id + scaled_index(position, stratum.count), within, seconds);
  }

  struct Timed {
    double seconds;
    std::optional<UnitResult> result;  // nothing if it was stopped
  };

  [[nodiscard]] Timed timed(const Unit& unit) const {
    const auto clock = [this] { return thread_cpu_seconds() - engine_.lazy_set_up_seconds(); };
    const double start = clock();
    std::optional<UnitResult> result = stop_ ? std::nullopt : engine_.run(unit, stop_);
    return {clock() - start, std::move(result)};
  }

  // The parts of an interval each repeat some work. A piece with more parts than its unit repeats it more often than
  // the search would, and a part with next to no work of its own shows how much that is.
  [[nodiscard]] double excess_seconds(const Unit& piece) const {
    constexpr u32 kCountlessParts = 1 << 30;
    const u32 own_parts = engine_.unit(piece.id).parts;
    if (piece.parts == own_parts) return 0;
    const double repeated = timed({piece.id, piece.first, piece.last, kCountlessParts - 1, kCountlessParts}).seconds;
    return repeated * (1 - static_cast<double>(own_parts) / piece.parts);
  }

  void take(Stratum& stratum, const Piece& piece) {
    const auto [seconds, result] = timed(piece.unit);
    if (!result) return;
    const double own_seconds = std::max(seconds - excess_seconds(piece.unit), seconds / 10);
    ++estimate_.samples;
    ++stratum.pieces;
    stratum.sampled_seconds += seconds;
    estimate_.sampled_seconds += seconds;
    stratum.rates.add(engine_.unit_seconds(piece.unit.id), piece.model_seconds, own_seconds, result->finds);
  }

  // The first run also builds the tables that the unit needs, and the second does not.
  void warm_up(const Unit& unit) {
    const double cold = timed(unit).seconds;
    const Timed warm = timed(unit);
    if (warm.result) estimate_.startup_seconds += std::max(0.0, cold - warm.seconds);
  }

  // Half of the time goes by what the strata seem to cost so far, a quarter by the model, and the rest evenly.
  void sample(double budget) {
    const double piece_seconds = budget / kSamples;
    if (const std::optional<Unit> builder = engine_.table_builder()) warm_up(*builder);
    warm_up(piece_in(strata_.back(), 0.999, piece_seconds / 4).unit);
    for (u64 i = 0; i < kMostPieces && !stop_ && estimate_.sampled_seconds < budget; ++i) {
      double likely_total = std::numeric_limits<double>::min();
      for (const Stratum& stratum : strata_) likely_total += stratum.likely_seconds();
      const auto priority_of = [&](const Stratum& stratum) {
        const double share = 2 * stratum.likely_seconds() / likely_total + stratum.model_seconds / total_ +
                             1 / static_cast<double>(strata_.size());
        // A piece without a pivot takes no time, and so is soon followed by another.
        return share / (stratum.sampled_seconds + piece_seconds * (static_cast<double>(stratum.pieces) + 1) / 8);
      };
      Stratum& stratum = *std::ranges::max_element(strata_, {}, priority_of);
      // The offset keeps the pieces off the round fractions where units begin.
      take(stratum, piece_in(stratum, spread_position(stratum.pieces + 1) + 0.47 / kSamples, piece_seconds));
    }
  }

  // The strata without a piece count like the mean of the others.
  void add_up_strata() {
    Rates sum;
    double unsampled_seconds = 0;
    for (const auto& [first_id, count, model_seconds, pieces, sampled_seconds, rates] : strata_) {
      unsampled_seconds += pieces == 0 ? model_seconds : 0;
      const double scale = rates.weight > 0 ? model_seconds / rates.weight : 1;
      sum = {sum.weight + scale * rates.weight, sum.seconds + scale * rates.seconds, sum.finds + scale * rates.finds,
             sum.factors + scale * rates.factors};
    }
    const double scale = sum.weight > 0 ? 1 + unsampled_seconds / sum.weight : 1;
    estimate_.core_seconds = estimate_.samples != 0 ? scale * sum.seconds : total_;
    estimate_.finds = scale * sum.finds;
    if (sum.finds > 0) estimate_.factors_per_find = sum.factors / sum.finds;
  }

  const Engine& engine_;
  const StopFlag& stop_;
  double total_;  // by the model
  std::vector<Stratum> strata_;
  Estimate estimate_;
};

}  // namespace

Estimate estimate_time(const Engine& engine, const std::function<bool()>& should_stop) {
  constexpr std::chrono::milliseconds kPollInterval(20);
  StopFlag stop{false};
  auto estimate = std::async(std::launch::async, [&] { return Sampler(engine, stop).run(); });
  try {
    while (estimate.wait_for(kPollInterval) != std::future_status::ready) stop = stop || should_stop();
  } catch (...) {
    stop = true;  // the future waits for the samples as it is destroyed
    throw;
  }
  return estimate.get();
}

}  // namespace psphunt::tasks
