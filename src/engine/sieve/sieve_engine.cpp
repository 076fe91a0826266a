// The sieve engine: each unit sieves its window by the primes of the table, and then goes through the larger primes.
#include <algorithm>
#include <mutex>

#include "engine/searches.hpp"
#include "engine/sieve/large_primes.hpp"
#include "engine/sieve/method.hpp"
#include "engine/sieve/segment_sieve.hpp"
#include "model/stop.hpp"

namespace psphunt {
namespace sieve {
namespace {

class SieveEngine final : public Engine {
 public:
  SieveEngine(const Job& job, const PowerKernel& kernel) : job_(job), kernel_(kernel), method_(choose_method(job)) {}

  [[nodiscard]] u32 algorithm_version() const override { return 1; }
  [[nodiscard]] std::vector<std::string> theorems() const override {
    return {statement_of(method_.rule, job_.range.to)};
  }

  [[nodiscard]] u64 unit_count() const override { return method_.intervals * method_.parts; }
  [[nodiscard]] Unit unit(u64 id) const override {
    const Range interval = slice_of(job_.range, id / method_.parts, method_.intervals).value();
    return {id, interval.from, interval.to, static_cast<u32>(id % method_.parts), method_.parts};
  }

  [[nodiscard]] double total_seconds() const override { return method_.seconds; }
  [[nodiscard]] double memory_bytes(unsigned threads) const override {
    const auto classes = static_cast<double>(method_.classes.size());
    return std::max(4.0, 2 * classes) * method_.table_limit +
           threads * (8e6 + 1e6 * classes + 8.0 * method_.sieve_limit);
  }

  // More intervals would each go through all the sieving primes; parts share them.
  [[nodiscard]] std::string tuning_for_units(u64 wanted) const override {
    return "parts=" + std::to_string(method_.parts * ((wanted + unit_count() - 1) / unit_count()));
  }

  // A part takes its slice of the interval for the primes of the table, and its slice of the larger primes for the
  // whole interval. A find belongs to the part that has its least factor.
  [[nodiscard]] std::optional<UnitResult> search(const Unit& unit, const StopFlag& stop) const override {
    std::call_once(classified_, [this] {
      if (const auto lucas = sieving_parameters(job_.criterion)) finder_.emplace(*lucas);
    });
    SurvivorTester tester(job_.criterion, finder_ ? &*finder_ : nullptr, kernel_, stop);
    const Range interval{std::max<u128>(unit.first, 4), unit.last};
    if (interval.from <= interval.to) {
      if (const auto window = slice_of(interval, unit.part, unit.parts)) search_with_table(*window, tester);
      if (method_.rule == Rule::square_root) search_beyond_table(interval, unit, tester);
    }
    return tester.stopped() ? std::nullopt : std::optional(tester.take_result());
  }

 private:
  // Throws Stopped, and the next unit then goes on from there.
  void tabulate(const SurvivorTester& tester) const {
    const std::lock_guard lock(tabulating_);
    if (!finder_ && tables_.empty())
      tables_.push_back({std::nullopt, sieving_primes(job_.criterion, method_.table_limit)});
    while (tables_.size() < method_.classes.size()) {
      if (tester.stopped()) throw Stopped();
      tables_.push_back(rank_table(job_.criterion.lucas->test, method_.classes[tables_.size()], method_.table_limit));
    }
  }

  void search_with_table(Range window, SurvivorTester& tester) const {
    tabulate(tester);
    for (unsigned parity = allowed_twos(job_.criterion) > 0 ? 0 : 1; parity < 2; ++parity) {
      sieve_window(parity, window, tester);
      for (const OrderTable& table : tables_) test_allowed_multiples(table, parity, window, tester);
    }
  }

  [[nodiscard]] SegmentSieve sieve_of(unsigned parity, Range window) const {
    if (finder_) return {finder_->parameters(), tables_, method_.sieve_limit, window};
    const auto is_sieving = [this](const SievingPrime& prime) { return prime.q <= method_.sieve_limit; };
    const std::vector<SievingPrime>& table = tables_.front().primes;
    const std::span primes(table.begin(), std::partition_point(table.begin(), table.end(), is_sieving));
    return {primes, allowed_twos(job_.criterion), parity, window};
  }

  void sieve_window(unsigned parity, Range window, SurvivorTester& tester) const {
    SegmentSieve sieve = sieve_of(parity, window);
    while (!tester.stopped() && sieve.sieve_next_segment()) {
      tester.confirm_all(tester.passers(sieve.multiples()));
      if (parity == 1 && method_.rule == Rule::square_root) continue;
      std::vector<u128> passers = tester.passers(sieve.rough_numbers());
      if (parity == 1) drop_primes(method_.rule, job_.range.to, passers, tester);
      tester.confirm_all(passers);
    }
  }

  // A prime costs more the smaller it is, so each part gets a slice of every octave.
  void search_beyond_table(Range interval, const Unit& unit, SurvivorTester& tester) const {
    const u64 root = square_root(interval.to);
    for (u64 done = method_.table_limit; done < root && !tester.stopped(); done *= 2) {
      const auto primes = slice_of({done + 1, std::min(2 * done, root)}, unit.part, unit.parts);
      if (!primes) continue;
      if (finder_) {
        test_multiples_by_chains(*primes, interval, tester);
      } else {
        test_multiples_by_steps(filter_base(job_.criterion), *primes, interval, tester);
      }
    }
  }

  Job job_;
  const PowerKernel& kernel_;
  Method method_;
  mutable std::once_flag classified_;
  mutable std::optional<ClassFinder> finder_;  // if the job is sieved by its Lucas test
  mutable std::mutex tabulating_;
  mutable std::vector<OrderTable> tables_;
};

}  // namespace
}  // namespace sieve

std::unique_ptr<Engine> make_sieve_engine(const Job& job, const PowerKernel& kernel) {
  return std::make_unique<sieve::SieveEngine>(job, kernel);
}

}  // namespace psphunt
