// The work of `design`, as the ranks share it. Each unit has random numbers of its own, which follow from the seed.
#pragma once

#include <mutex>

#include "cluster/wire.hpp"
#include "hunt/base_hunt.hpp"
#include "hunt/table_hunt.hpp"
#include "tasks/search/work.hpp"

namespace psphunt::hunt {

PSPHUNT_SERIALIZE(FilledGroup, shortfall, multiplier, seed, bases)

}  // namespace psphunt::hunt

namespace psphunt::tasks {

struct DesignTerms {
  Job job;  // the fixed bases, if any, the trial limit and the range; with the engine for a search with one base
  u64 seed = 0;
  u64 size = 0;                    // the most bases, or the rows of the table
  std::vector<u64> suspects = {};  // all that there are, unless a table has no fixed bases
};
PSPHUNT_SERIALIZE(DesignTerms, job, seed, size, suspects)

template <class Outcome>
class DesignWork : public cluster::TypedWork<DesignTerms, Outcome> {
 public:
  explicit DesignWork(DesignTerms terms) : cluster::TypedWork<DesignTerms, Outcome>(std::move(terms)) {}

  [[nodiscard]] std::string kernel() const override { return default_kernel().name(); }
  [[nodiscard]] double memory_bytes(unsigned threads) const override {
    constexpr double kBytesOfASearch = 60e6;
    constexpr double kBytesASuspect = 40;
    return (kBytesOfASearch + kBytesASuspect * static_cast<double>(this->terms().suspects.size())) * (threads + 1);
  }

 protected:
  // Each kind of work has its own stream of random numbers.
  enum Stream : std::uint8_t { kSamples, kTables, kBases };

  [[nodiscard]] hunt::Try try_number(u64 number, Stream stream, const StopFlag& stop) const {
    std::seed_seq seeds{this->terms().seed, this->terms().seed >> 32, number, u64{stream}};
    return {number, std::mt19937_64(seeds), stop};
  }

  // They are weighed once a rank. Null if that was stopped.
  const hunt::Suspects* weighed_suspects(const StopFlag& stop) const {
    const std::lock_guard lock(weighing_);
    if (!weighed_) weighed_ = hunt::weighed(this->terms().suspects, stop);
    return weighed_ ? &*weighed_ : nullptr;
  }

 private:
  mutable std::mutex weighing_;
  mutable std::optional<hunt::Suspects> weighed_;
};

// A unit lists the strong pseudoprimes to a random base.
struct SuspectSamples final : DesignWork<std::vector<u64>> {
  using DesignWork::DesignWork;

  [[nodiscard]] std::optional<std::vector<u64>> compute(u64 ticket, const StopFlag& stop) const override {
    hunt::Try attempt = try_number(ticket, kSamples, stop);
    return hunt::pseudoprimes_to(hunt::random_small_base(attempt.random), terms().job, stop);
  }
};

struct TriedBases {
  u64 shortfall = 0;  // the suspects that still pass
  std::vector<u64> bases = {};
};
PSPHUNT_SERIALIZE(TriedBases, shortfall, bases)

// A unit is one try.
struct BaseTries final : DesignWork<TriedBases> {
  using DesignWork::DesignWork;

  [[nodiscard]] static u64 units_a_try() { return 1; }

  [[nodiscard]] std::optional<TriedBases> compute(u64 ticket, const StopFlag& stop) const override {
    const hunt::Suspects* suspects = weighed_suspects(stop);
    hunt::Try attempt = try_number(ticket, kBases, stop);
    const auto hunted = suspects != nullptr ? hunt::try_for_bases(terms().size, *suspects, attempt) : std::nullopt;
    return hunted ? std::optional(TriedBases{hunted->survivors.size(), hunted->bases}) : std::nullopt;
  }
};

// A unit is one group of the rows, in one try.
struct TableTries final : DesignWork<hunt::FilledGroup> {
  using DesignWork::DesignWork;

  [[nodiscard]] u64 units_a_try() const { return hunt::DesignedHash{terms().size}.groups(); }

  [[nodiscard]] std::optional<hunt::FilledGroup> compute(u64 ticket, const StopFlag& stop) const override {
    const hunt::Suspects* suspects = weighed_suspects(stop);
    if (suspects == nullptr) return std::nullopt;
    hunt::Try attempt = try_number(ticket / units_a_try(), kTables, stop);
    return hunt::try_for_group(terms().job, *suspects, terms().size, ticket % units_a_try(), attempt);
  }
};

}  // namespace psphunt::tasks
