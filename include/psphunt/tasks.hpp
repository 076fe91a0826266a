// The commands of the program as functions: a request in, a struct out. They run on threads, start no MPI and print
// nothing. Each throws InputError for an impossible request.
//
// While one of them uses a store, do not use any store elsewhere, not even in a callback: HDF5 serves one thread at a
// time. Writing a store leaves SIGXFSZ ignored, so that a limit on file size is an error and no kill. An audit sets the
// number of threads of the primecount library.
#pragma once

#include <functional>

#include "psphunt/requests.hpp"

#pragma GCC visibility push(default)
namespace psphunt {

// How to run, which never changes a result. The functions are called on the caller's thread, and may be empty.
struct RunOptions {
  unsigned threads = 0;  // 0 for all allowed cores
  // Is asked many times a second. Once it has said yes, it must go on saying so.
  std::function<bool()> should_stop = {};
  std::function<void(double share_done, u64 finds)> progress = {};
  std::function<void(std::string_view)> warning = {};
};

// A stop came before the task had anything to show.
class StoppedEarly : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A store may hold more finds than memory does, so a result lists only so many of them.
inline constexpr std::size_t kLeastFinds = 1000;

struct SearchResult {
  bool finished = false;  // the range, or only the shard; else it was stopped, and a store lets the same request go on
  // In the request's range, from this run and earlier ones, ascending. From a store, and in a Verdict, only the least
  // kLeastFinds; and with Keep::counts, none.
  std::vector<Pseudoprime> finds;
  u64 count = 0;                      // of all of them
  std::vector<std::string> theorems;  // the outside results that it rests on
  bool rests_on_baillie_psw = false;
  std::vector<std::string> builds;  // of psphunt, which did the work
  std::vector<EngineKind> engines;
  std::vector<std::string> known = {};  // the stores and lists that a verdict has filtered, in place of a search
  bool rests_on_a_list = false;  // one of those is a plain list, and psphunt cannot check that none is missing from it
  bool complete = false;         // no number of the range is missing; a finished shard has only some of them
};

SearchResult run_search(const SearchRequest& request, const RunOptions& options = {});

struct MergeResult {
  u64 count = 0;                     // of the target's finds
  std::vector<std::string> missing;  // what it still lacks to be complete, in words
};

// Joins shards, or ranges of one question. Of the options it uses only the warning.
MergeResult merge(const MergeRequest& request, const RunOptions& options = {});

// A composite of any size, in decimal digits.
struct CraftedNumber {
  std::string n;
  std::vector<std::string> factors;  // ascending; they pass Baillie–PSW, and are not proved prime
};

struct CraftResult {
  std::vector<CraftedNumber> numbers = {};  // ascending; fewer than were asked for if it was stopped, or found no more
  bool stopped = false;
};

// Builds composites that pass a test. They depend only on the request. It throws InputError too if no construction is
// known, or if the length gives no number.
CraftResult craft(const CraftRequest& request, const RunOptions& options = {});

// A number that the test gets wrong: a composite that passes, or a prime that is rejected because it divides a base.
struct Counterexample {
  u128 n = 0;
  std::vector<u128> factors;

  [[nodiscard]] bool is_prime() const { return factors.size() == 1; }
};

// The numbers on which the two zero-base rules differ. Each divides a base, and passes only by ZeroBase::pass.
struct ZeroBaseCases {
  std::vector<u64> primes;                     // wrongly rejected under `fail`
  std::optional<std::vector<u64>> composites;  // wrongly accepted under `pass`; nothing if the listing was stopped

  [[nodiscard]] bool empty() const { return primes.empty() && composites && composites->empty(); }
};

struct RungVerdict {
  enum class Obstacle : std::uint8_t { none, stopped, out_of_reach, hash_may_leave_table, beyond_2_128 };

  Obstacle obstacle = Obstacle::none;              // why not all of the rung was checked
  u64 count = 0;                                   // of the counterexamples found
  SearchResult search;                             // what it rests on and who did it, without the finds
  std::optional<double> core_seconds = 0;          // of its search, by the cost model; nothing if a stop came first
  std::optional<u128> right_up_to = std::nullopt;  // of an unsettled rung whose start has no counterexample
  bool is_crafted = false;                         // a counterexample was built, and so may not be the least

  [[nodiscard]] std::optional<bool> holds() const {
    return count > 0 || obstacle == Obstacle::none ? std::optional(count == 0) : std::nullopt;
  }
};

struct Verdict {
  std::optional<bool> holds;                    // nothing if there is no counterexample, but some range is unsettled
  u64 count = 0;                                // of the counterexamples found
  std::vector<Counterexample> counterexamples;  // the least kLeastFinds of them, ascending
  ZeroBaseCases zero_base_cases;                // only of verify()
  SearchResult search;                          // of all the rungs together; it is finished if all is settled
  double core_seconds = 0;              // of that search, by the cost model; 0 if known results have made it needless
  std::vector<RungVerdict> rungs = {};  // one test is a routine of one rung
  std::vector<CraftedNumber> large_counterexamples = {};  // those from 2^128 up, which `count` includes
};

// Whether the test is right for every n in the range. Most is_prime routines want ZeroBase::pass in the criterion.
// A request that names a store or an engine wants that search, so the installed stores then stand back.
Verdict verify(const SearchRequest& request, const RunOptions& options = {}, const KnownResults& known = {});

// Whether the routine is right for every odd n of its range. Before any search, it throws InputError if a hash leaves
// its table.
Verdict verify_routine(const RoutineRequest& request, const RunOptions& options = {}, const KnownResults& known = {});

struct FirstFailure {
  bool finished = false;
  std::optional<Counterexample> found;  // the least in the range; if it was stopped, the least composite met so far
  u128 right_below = 0;                 // the test is right from the start of the range to below this; 0 for 2^128
  ZeroBaseCases zero_base_cases;        // up to the answer, if it finished
  std::vector<std::string> theorems;    // the outside results that it rests on
  bool rests_on_baillie_psw = false;
  std::vector<std::string> known = {};  // as in SearchResult
  bool rests_on_a_list = false;
};

// The least n that the test gets wrong. It widens the search in stages, so the range may end anywhere.
FirstFailure first_failure(const SearchRequest& request, const RunOptions& options = {},
                           const KnownResults& known = {});

// The least pseudoprime, as in the OEIS: never a prime, and never a divisor of a base. It ignores the zero-base rule.
FirstFailure first_pseudoprime(const SearchRequest& request, const RunOptions& options = {},
                               const KnownResults& known = {});

struct Design {
  Routine routine;
  Verdict verdict;   // it holds
  std::string text;  // in the form that was asked for
};

// Finds further bases, or a hash and a table, that make the strong test right. The routine depends only on the request.
// It tries until it is stopped, and then gives nothing.
std::optional<Design> design(const DesignRequest& request, const RunOptions& options = {},
                             const KnownResults& known = {});

// Resources for one rank a node, with a thread on each of its CPUs.
struct SlurmRequest {
  u64 nodes = 1;
  unsigned cpus_per_task = 1;
  u64 memory_megabytes = 0;  // of a node
  u64 minutes = 0;
  double runs = 1;  // above 1 if the job must requeue itself

  // As options of sbatch.
  [[nodiscard]] std::string flags() const;
};

struct Plan {
  EngineKind engine = EngineKind::construct;
  std::string kernel;
  u64 units = 0;
  unsigned threads = 0;  // of all ranks
  double core_seconds = 0;
  double wall_seconds = 0;
  double memory_bytes = 0;  // of one process, without the finds
  u64 samples = 0;          // timed pieces of the work; with none, the times are the cost model's
  double sampled_seconds = 0;
  SlurmRequest slurm;
  double finds = 0;                // scaled up from those of the samples, so rare ones come out as 0
  double store_bytes = 0;          // of the finished store
  double rank_0_memory_bytes = 0;  // memory_bytes, and what it takes to keep the ledger and the store
};

// Times samples of the search on this CPU, for 45 s at most. It never opens the store.
Plan plan(const SearchRequest& request, const RunOptions& options = {});

struct AuditResult {
  u64 fault_count = 0;
  std::vector<std::string> faults;   // the first few, in words
  std::vector<std::string> missing;  // what the store lacks to be complete, in words
  bool complete = false;
  bool stopped = false;
  u64 seed = 0;

  std::string claim;  // what the store says it shows
  std::vector<std::string> theorems;
  u64 records = 0;  // those checked
  u64 units = 0;    // those finished
  u64 pivots = 0;   // those that primecount has confirmed
  u64 replayed_in_full = 0;
  // Another version of an engine did some of the work. Its work digests cannot be compared, but all else can.
  bool has_other_routes = false;
  u64 replayed_on_other_routes = 0;
  Keep keep = Keep::records;
  bool recounted = false;  // the store keeps counts, and a replay of all its units has given each of them again

  [[nodiscard]] bool passed() const { return fault_count == 0 && complete && !stopped; }
};

// Checks a store's ledger, its records, and a sample of its work, which it computes again on the portable kernel.
AuditResult audit(const AuditRequest& request, const RunOptions& options = {});

}  // namespace psphunt
#pragma GCC visibility pop
