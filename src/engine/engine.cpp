// Choosing and making an engine, and adding to its finds what tables and the zero-base rule change.
#include "engine/engine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>

#include "arith/lists.hpp"
#include "criteria/base_table.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/conditions.hpp"
#include "engine/searches.hpp"
#include "primality/base_divisors.hpp"
#include "primality/confirm.hpp"

namespace psphunt {
namespace {

// The engines search the plain mathematics, in which no divisor of a base passes.
std::unique_ptr<Engine> make_plain_engine(Job job, const PowerKernel& kernel) {
  job.criterion.zero_base = ZeroBase::fail;
  if ((job.engine == EngineKind::even_tree) != (job.criterion.test == Test::even)) {
    throw InputError("the even numbers have an engine of their own, which finds nothing else");
  }
  if (job.engine != EngineKind::rows) {
    const std::optional<Criterion> common = without_table(job.criterion);
    if (!common && job.engine == EngineKind::sieve) return make_table_sieve(job, kernel);
    const std::string_view engine = name_of(job.engine);
    if (!common) throw InputError(fmt::format("the {} engine needs a base or a Lucas test besides the table", engine));
    job.criterion = *common;
  }
  const Implications implied = implications_of(job.criterion);
  if (implied.bases.empty() && !implied.lucas && !job.criterion.table && job.engine != EngineKind::even_tree) {
    throw InputError("the engines find only numbers that pass a Fermat test or a Lucas test");
  }
  switch (job.engine) {
    case EngineKind::construct:
      return make_construct_engine(job, kernel);
    case EngineKind::sieve:
      return make_sieve_engine(job, kernel);
    case EngineKind::rows:
      return make_rows_engine(job, kernel);
    case EngineKind::prefix:
      return make_prefix_engine(job, kernel);
    case EngineKind::even_tree:
      return make_even_engine(job, kernel);
  }
  throw InputError("there is no such engine");
}

// With fewer factors the prefix engine is not asked: it has none of construct's ways with long walks.
bool has_many_factors(const Criterion& criterion) {
  constexpr u64 kFewestFactors = 4;
  return criterion.fewest_factors >= kFewestFactors && !criterion.table && !implications_of(criterion).bases.empty();
}

// Making a construct engine to ask it can take longer than a whole search of the prefix engine. But it lists the primes
// up to √B, whatever else it does.
double least_seconds_of_construct(Range range) {
  constexpr double kStartSeconds = 1e-3;
  constexpr double kListedNumberSeconds = 5e-11;
  return kStartSeconds + kListedNumberSeconds * static_cast<double>(square_root(range.to));
}

}  // namespace

// Does what a plain engine leaves. It drops the finds that fail their rows of the table, and adds the numbers that pass
// only by ZeroBase::pass to part 0 of the units that own them.
class Amendment {
 public:
  Amendment(Job job, const PowerKernel& kernel) : job_(std::move(job)), kernel_(kernel) {}

  // Any thread may call it. Throws Stopped.
  void apply(const Unit& unit, std::vector<Pseudoprime>& finds, const StopFlag& stop) {
    if (job_.criterion.table) keep_passing_table(finds);
    if (unit.part != 0 || job_.criterion.zero_base == ZeroBase::fail) return;
    for (const Pseudoprime& record : passing_divisors(stop)) {
      if (Range{unit.first, unit.last}.contains(owner_of(job_, record))) finds.push_back(record);
    }
    std::ranges::sort(finds, {}, &Pseudoprime::n);
  }

 private:
  void keep_passing_table(std::vector<Pseudoprime>& finds) const {
    Criterion plain = job_.criterion;
    plain.zero_base = ZeroBase::fail;
    std::vector<u128> numbers(finds.size());
    std::ranges::transform(finds, numbers.begin(), &Pseudoprime::n);
    keep_passing(numbers, plain, kernel_);
    std::erase_if(finds, [&](const Pseudoprime& find) { return !std::ranges::binary_search(numbers, find.n); });
    // The row's bases have a say in which tests a find has passed. All its factors but the largest fit a word.
    for (Pseudoprime& find : finds) {
      find = confirm(plain, find.n, std::vector<u64>(find.factors.begin(), find.factors.end() - 1)).value();
    }
  }

  // They are listed once.
  const std::vector<Pseudoprime>& passing_divisors(const StopFlag& stop) {
    const std::lock_guard lock(listing_);
    if (!divisors_)
      divisors_ = composites_passing_by_zero_bases(job_.criterion, job_.range, [&] { return stop.load(); });
    if (!divisors_) throw Stopped();
    return *divisors_;
  }

  Job job_;
  const PowerKernel& kernel_;
  std::mutex listing_;
  std::optional<std::vector<Pseudoprime>> divisors_;
};

std::optional<UnitResult> Engine::run(const Unit& unit, const StopFlag& stop) const {
  try {
    std::optional<UnitResult> result = search(unit, stop);
    if (result && amendment_) amendment_->apply(unit, result->finds, stop);
    return result;
  } catch (const Stopped&) {
    return std::nullopt;
  }
}

std::unique_ptr<Engine> make_engine(const Job& job, const PowerKernel& kernel) {
  std::unique_ptr<Engine> engine = make_plain_engine(job, kernel);
  if (job.criterion.zero_base == ZeroBase::pass || job.criterion.table)
    engine->amendment_ = std::make_shared<Amendment>(job, kernel);
  return engine;
}

std::optional<UnitResult> run_in_turn(const Engine& engine, const StopFlag& stop, u32 part, u32 parts) {
  UnitResult whole;
  for (u64 id = part; id < engine.unit_count(); id += parts) {
    std::optional<UnitResult> result = stop ? std::nullopt : engine.run(engine.unit(id), stop);
    if (!result) return std::nullopt;
    whole.evidence.work_digest += result->evidence.work_digest;
    std::ranges::move(result->finds, std::back_inserter(whole.finds));
  }
  sort_distinct(whole.finds, &Pseudoprime::n);
  return whole;
}

bool has_units_of(const Segment& segment, const Engine& engine) {
  const auto is_own = [&](const LedgerEntry& entry) { return entry.unit == engine.unit(entry.unit.id); };
  return segment.unit_count == engine.unit_count() && std::ranges::all_of(segment.finished, is_own);
}

EngineKind cheaper_engine(const Job& job) {
  if (job.criterion.test == Test::even) return EngineKind::even_tree;
  const auto seconds_on = [&job](EngineKind kind) {
    return make_plain_engine({job.criterion, job.range, kind, job.prime_rule, ""}, portable_kernel())->total_seconds();
  };
  const bool can_construct = job.range.to <= kLargestConstructBound;
  if (!can_construct && !has_many_factors(job.criterion)) return EngineKind::sieve;
  std::vector<std::pair<double, EngineKind>> offers = {{seconds_on(EngineKind::sieve), EngineKind::sieve}};
  if (has_many_factors(job.criterion)) {
    offers.emplace_back(seconds_on(EngineKind::prefix), EngineKind::prefix);
    const auto [seconds, cheaper] = std::ranges::min(offers);
    if (!can_construct || seconds < least_seconds_of_construct(job.range)) return cheaper;
  }
  if (without_table(job.criterion)) offers.emplace_back(seconds_on(EngineKind::construct), EngineKind::construct);
  if (job.criterion.table) offers.emplace_back(seconds_on(EngineKind::rows), EngineKind::rows);
  return std::ranges::min(offers).second;
}

}  // namespace psphunt
