// The prefix engine, and the search of one of its units.
#include <algorithm>
#include <array>
#include <mutex>

#include "arith/digest.hpp"
#include "arith/power_kernel.hpp"
#include "criteria/conditions.hpp"
#include "engine/construct/cost/cost_model.hpp"
#include "engine/construct/tree/routes.hpp"
#include "engine/prefix/tree.hpp"
#include "engine/searches.hpp"
#include "engine/tuning.hpp"
#include "model/stop.hpp"
#include "primality/confirm.hpp"

namespace psphunt::prefix {
namespace {

using construct::Progression;

// The walk that met a candidate.
struct Source {
  u128 k;
  u32 primes;
  Walk walk;

  // A walk also meets multiples of k that begin with other primes, or end in several. Those have walks of their own.
  [[nodiscard]] bool owns(const Pseudoprime& record) const {
    if (record.factors.size() <= primes) return false;
    if (walk == Walk::last_primes && record.factors.size() != primes + 1) return false;
    u128 product = 1;
    for (u32 i = 0; i < primes; ++i) product *= record.factors[i];
    return product == k;
  }
};

// Candidates, as moduli, that wait for their powers.
template <typename Word>
struct Queue {
  static constexpr std::size_t kLength = 512;

  PowerBatch<Word> batch;
  std::array<Source, kLength> sources = {};
};

// The search of one unit: it visits the prefixes whose spellings overlap the unit's, and tests what they walk. The
// parts of an interval visit the same prefixes, and each takes its own slice of every walk. So no two units have a
// find in common.
class PrefixSearch {
 public:
  PrefixSearch(const Tree& tree, const Unit& unit, const StopFlag& stop)
      : tree_(tree), unit_(unit), spellings_{unit.first, unit.last}, stop_(stop), list_(tree.table.shortest()) {}

  // Throws Stopped.
  UnitResult run() {
    visit(tree_.root());
    take_powers(narrow_);
    take_powers(wide_);
    std::ranges::sort(finds_, {}, &Pseudoprime::n);
    return {{.work_digest = digest_.value()}, std::move(finds_)};
  }

 private:
  void visit(const Prefix& prefix) {
    throw_if_stopped(stop_);
    digest_.add(low_word(prefix.node.k), low_word(prefix.node.candidates.count));
    const auto [walk, child_limit] = tree_.treatment_of(prefix);
    if (walk == Walk::all_candidates || (walk == Walk::last_primes && spellings_.contains(prefix.spellings.first()))) {
      take_walk({prefix.node.k, prefix.node.primes, walk}, prefix.node.candidates);
    }
    if (child_limit == 0) return;

    if (child_limit > list_->reach) list_ = tree_.table.reaching(child_limit, stop_);
    std::vector<Opening>& openings = openings_.at(prefix.node.primes);
    tree_.list_openings(prefix, *list_, child_limit, openings);
    const bool is_all_ours =
        spellings_.contains(prefix.spellings.first()) && spellings_.contains(prefix.spellings.last());
    for (const Opening opening : openings) {
      throw_if_stopped(stop_);
      const Factor& factor = list_->factors[opening.index];
      if (!is_all_ours && !overlap(spellings_, prefix.spellings.after(factor.prime))) continue;
      if (const std::optional<Prefix> child = child_of(prefix, factor, opening.index)) visit(*child);
    }
  }

  void take_walk(const Source& source, const Progression& all) {
    if (source.walk == Walk::last_primes && tree_.facts.korselt) return divide(source, own_slice(all.up_to(source.k)));
    const Progression terms = own_slice(all);
    for (u128 i = 0, c = terms.first; i < terms.count; ++i, c += terms.step) {
      if (c % 2 != 0) {
        enqueue(source, c);
      } else if (source.k <= u128{1} << source.primes && !tree_.facts.odd_only) {
        // Only a power of 2 can be followed by a 2, and the kernels take no even modulus.
        settle(source, c);
      }
    }
  }

  [[nodiscard]] Progression own_slice(const Progression& terms) const {
    if (unit_.parts == 1) return terms;
    const auto start_of = [&](u128 part) {
      return terms.count / unit_.parts * part + terms.count % unit_.parts * part / unit_.parts;
    };
    return terms.slice(start_of(unit_.part), start_of(unit_.part + 1));
  }

  // Korselt's criterion: the last prime r has r − 1 dividing k − 1.
  void divide(const Source& source, const Progression& terms) {
    if (high_word(source.k) == 0) {
      construct::list_korselt_terms(low_word(source.k), terms, divisors_);
      for (const u64 c : divisors_) settle(source, c);
      return;
    }
    for (u128 i = 0, c = terms.first; i < terms.count; ++i, c += terms.step) {
      throw_if_stopped(stop_);
      if ((source.k - 1) % (c - 1) == 0) settle(source, c);
    }
  }

  // Any candidate of a find has a^(kc−1) ≡ 1 (mod c). A prime one has a^(k−1) ≡ 1, by F4, and a^(c−1) ≡ 1.
  void enqueue(const Source& source, u128 c) {
    u128 exponent = source.walk == Walk::last_primes ? source.k - 1 : source.k * c - 1;
    if (source.walk == Walk::last_primes && exponent > c) exponent -= quotient_of(exponent, c - 1) * (c - 1);
    high_word(exponent | c) == 0 ? add_to(narrow_, source, exponent, c) : add_to(wide_, source, exponent, c);
  }

  template <typename Word>
  void add_to(Queue<Word>& queue, const Source& source, u128 exponent, u128 c) {
    queue.sources[queue.batch.size] = source;
    queue.batch.add(static_cast<Word>(exponent), static_cast<Word>(c));
    if (queue.batch.size == Queue<Word>::kLength) take_powers(queue);
  }

  template <typename Word>
  void take_powers(Queue<Word>& queue) {
    throw_if_stopped(stop_);
    if (queue.batch.size == 0) return;
    const std::span<const Word> powers = queue.batch.take_powers(tree_.kernel, tree_.facts.bases.front());
    for (std::size_t i = 0; i < powers.size(); ++i) {
      digest_.add(low_word(powers[i] ^ queue.batch.moduli[i]));
      if (powers[i] == 1) settle(queue.sources[i], queue.batch.moduli[i]);
    }
    queue.batch.size = 0;
  }

  void settle(const Source& source, u128 c) {
    throw_if_stopped(stop_);
    std::optional<Pseudoprime> record = confirm(tree_.job.criterion, source.k * c);
    if (record && source.owns(*record) && spellings_.contains(spelling_of(*record)))
      finds_.push_back(std::move(*record));
  }

  const Tree& tree_;
  const Unit unit_;
  const Range spellings_;
  const StopFlag& stop_;
  std::shared_ptr<const FactorList> list_;
  std::array<std::vector<Opening>, kMostPrimeFactors + 1> openings_;  // by the number of primes of the prefix
  std::vector<u64> divisors_;
  Queue<u64> narrow_;
  Queue<u128> wide_;
  Digest digest_;
  std::vector<Pseudoprime> finds_;
};

// The cut takes a sample in proportion, and cannot be stopped. The units of a longer job just grow longer.
constexpr u64 kMostUnits = u64{1} << 14;

struct Tuning {
  explicit Tuning(std::string_view settings) {
    TuningText text(settings);
    closed_from = text.take_number("close", 0, kMostPrimeFactors);
    units = text.take_number("units", 1, kMostUnits);
    text.finish();
  }

  std::optional<u64> closed_from;
  std::optional<u64> units;
};

// The command `first` makes hundreds of engines only to ask their times, so the sample takes a small share of what it
// estimates.
Needs estimated_needs(const Tree& tree) {
  constexpr u64 kNarrowest = 24;
  constexpr double kWidest = 1024;
  constexpr double kWidthASecond = 200;
  const Needs rough = sampled_needs(tree, kNarrowest);
  const auto width = static_cast<u64>(std::min(kWidest, rough.seconds * kWidthASecond));
  return width < 2 * kNarrowest ? rough : sampled_needs(tree, width);
}

// Even a short job has units for several threads.
u64 units_for(double seconds) {
  constexpr double kShortestUnitSeconds = 0.02;
  constexpr double kUnitSeconds = 1;
  constexpr double kUnitsOfShortJob = 256;
  const double units = std::max(std::min(seconds / kShortestUnitSeconds, kUnitsOfShortJob), seconds / kUnitSeconds);
  return static_cast<u64>(std::clamp<double>(units, 1, kMostUnits));
}

class PrefixEngine final : public Engine {
 public:
  PrefixEngine(const Job& job, const PowerKernel& kernel)
      : tuning_(job.tuning), tree_(job, kernel, tuning_.closed_from), needs_(estimated_needs(tree_)) {}

  [[nodiscard]] u32 algorithm_version() const override { return 1; }
  [[nodiscard]] u64 unit_count() const override { return units().size(); }
  [[nodiscard]] Unit unit(u64 id) const override { return units().at(id); }
  [[nodiscard]] double total_seconds() const override { return needs_.seconds; }

  // The sample may lack the prefix with the most room, and some threads may still hold the shorter lists.
  [[nodiscard]] double memory_bytes(unsigned threads) const override {
    constexpr double kFixed = 40e6;
    const u64 reach = std::min(2 * std::bit_ceil(needs_.largest_child), FactorTable::kLongestReach);
    const double factors = construct::primes_up_to(static_cast<double>(reach));
    return kFixed + 2 * factors * sizeof(Factor) + threads * (1e6 + factors * sizeof(Opening));
  }

  // Parts share only the walks, so an interval is cut into narrower ones for as long as it can be.
  [[nodiscard]] Unit slice(const Unit& unit, u64 index, u64 count) const override {
    constexpr u64 kMostPieces = 64;
    Unit piece = unit;
    while (count > 1 && piece.parts == 1) {
      const std::vector<Unit> pieces = cut_into_units(tree_, {piece.first, piece.last}, std::min(count, kMostPieces));
      if (pieces.front().last == piece.last) break;
      // The slices are dealt to the pieces in runs, whose lengths differ by one at most.
      const u64 chosen = index * pieces.size() / count;
      const auto start_of = [&](u64 i) { return (i * count + pieces.size() - 1) / pieces.size(); };
      index -= start_of(chosen);
      count = start_of(chosen + 1) - start_of(chosen);
      piece = pieces[chosen];
    }
    piece.id = unit.id;
    return Engine::slice(piece, index, count);
  }

  // The prefixes of the least primes have the most room, and so need the longest list.
  [[nodiscard]] std::optional<Unit> table_builder() const override {
    constexpr u64 kSlices = 4096;
    return slice(unit(0), 0, kSlices);
  }

  [[nodiscard]] std::string tuning_for_units(u64 wanted) const override {
    return "units=" + std::to_string(std::min(wanted, kMostUnits));
  }

  [[nodiscard]] std::optional<UnitResult> search(const Unit& unit, const StopFlag& stop) const override {
    return PrefixSearch(tree_, unit, stop).run();
  }

 private:
  const std::vector<Unit>& units() const {
    std::call_once(cut_, [this] {
      units_ = cut_into_units(tree_, unit_domain(tree_.job), tuning_.units.value_or(units_for(needs_.seconds)));
    });
    return units_;
  }

  Tuning tuning_;
  Tree tree_;
  Needs needs_;
  mutable std::once_flag cut_;
  mutable std::vector<Unit> units_;
};

}  // namespace
}  // namespace psphunt::prefix

namespace psphunt {

std::unique_ptr<Engine> make_prefix_engine(const Job& job, const PowerKernel& kernel) {
  if (implications_of(job.criterion).bases.empty()) {
    throw InputError("the prefix engine takes no Lucas test without a base; use --engine construct or sieve");
  }
  return std::make_unique<prefix::PrefixEngine>(job, kernel);
}

}  // namespace psphunt
