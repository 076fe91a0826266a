// What can be asked of the tasks in psphunt/tasks.hpp, and of a Store.
#pragma once

#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "psphunt/routines.hpp"
#include "psphunt/types.hpp"

#pragma GCC visibility push(default)
namespace psphunt {

// `rows` is for a criterion with a table: it searches for the bases of each row in turn.
// `prefix` is for numbers with many prime factors: it builds them from the least prime up.
// `even_tree` is the only one for Test::even.
enum class EngineKind : std::uint8_t { construct = 0, sieve = 1, rows = 2, prefix = 3, even_tree = 4 };

// How the sieve engine tells the primes that survive it from pseudoprimes. Baillie–PSW is quicker, and unproved.
enum class PrimeRule : std::uint8_t { proof = 0, baillie_psw = 1 };

// Share `index` of `count`, from 1. It has every count-th work unit, so the shares cost about the same.
struct Shard {
  u64 index = 1;
  u64 count = 1;
};

// What a store keeps of the finds. Its counts are by size, by the tests passed and by the number of factors.
enum class Keep : std::uint8_t { records = 0, counts = 1 };

struct SearchRequest {
  Criterion criterion;
  Range range = {1, 0};  // must be given
  // The search is saved here as it goes. If the store exists, the search resumes or extends it.
  std::optional<std::filesystem::path> store = std::nullopt;
  std::string title = {};
  Shard shard = {};
  std::optional<EngineKind> engine = std::nullopt;  // by default the cheaper one
  PrimeRule prime_rule = PrimeRule::proof;
  // Settings of the named engine, as "key=value,…". They change the time, and never the finds.
  std::string tuning = {};
  // Gives up each unfinished search in the store, with its finds, that reaches above the range, or that overlaps it and
  // cannot be resumed by this request. Only run_search() takes it.
  bool drop_unfinished = false;
  // Keep::counts needs a store, and is only for run_search() and plan(). A store keeps what it was begun with.
  Keep keep = Keep::records;
};

// What a plain list has all of.
struct Completeness {
  Criterion criterion;
  Range range;
};

// Pseudoprimes that were listed before, and so need no search.
struct KnownResults {
  bool installed = false;                         // the stores that come with psphunt
  std::vector<std::filesystem::path> files = {};  // stores, and plain lists that ascend
  std::vector<Completeness> complete_for = {};    // one for each plain list, in order; Feitsma's needs none
};

struct RoutineRequest {
  Routine routine;
  // A rung whose search would take longer, on all the threads together, is left unsettled.
  double reach_seconds = 3600;
  // Each search is saved in this folder, and the same request goes on from there.
  std::optional<std::filesystem::path> store_folder = std::nullopt;
  std::optional<EngineKind> engine = std::nullopt;  // for the rungs with a table; by default the cheapest
};

// A routine file, or source code that needs no library. Code goes on to 2^64, with the first twelve primes as bases.
enum class DesignForm : std::uint8_t { toml, c, rust, python };

struct DesignRequest {
  enum class Aim : std::uint8_t { more_bases, table };

  u64 last = 0;  // the routine is to be right up to here
  std::vector<u64> fixed_bases = {};
  u64 trial_limit = 0;
  Aim aim = Aim::more_bases;
  u64 size = 0;  // the most further bases, or the rows of the table
  u64 seed = 1;
  DesignForm form = DesignForm::toml;
};

struct CraftRequest {
  Criterion criterion;
  bool quarter = false;  // in place of bases: a quarter of all the bases that are prime to n lie in the strong test
  std::optional<u64> bits = std::nullopt;  // the exact length, up to 8192; by default as small as a short search finds
  u64 count = 1;
  u64 seed = 1;
};

struct MergeRequest {
  std::filesystem::path target;  // what it holds already is joined too
  std::vector<std::filesystem::path> inputs;
  std::optional<Keep> keep = std::nullopt;  // by default what all of the stores keep
};

struct AuditRequest {
  std::filesystem::path store;
  double sample = 0.01;                    // the share of the units to compute again, from 0 to 1
  std::optional<u64> seed = std::nullopt;  // of the sample; by default a new one
};

// Conditions on a store's records, all of which must hold.
struct Selection {
  Range range = {1, 0};                     // must be given
  std::optional<Test> test = std::nullopt;  // in place of the store's
  std::vector<u64> bases = {};              // in addition to the store's
  std::vector<u64> exposing_bases = {};     // at least one of them is failed
  u64 fewest_factors = 0;                   // counted with repeats
  u64 most_factors = std::numeric_limits<u64>::max();
  u128 divisor = 1;
  bool carmichael = false;
  bool not_squarefree = false;
  bool baillie_psw = false;
  // In place of the store's Lucas test. If `test` is given, the two are the whole test: Test::none goes with a Lucas
  // test alone, and without `lucas` none is asked for.
  std::optional<LucasCriterion> lucas = std::nullopt;
  // The answer is then partial if the store has a base that is not in `bases`, a table or a trial limit.
  bool only_these_bases = false;
  bool not_carmichael = false;
  bool squarefree = false;
  bool not_baillie_psw = false;
};

}  // namespace psphunt
#pragma GCC visibility pop
