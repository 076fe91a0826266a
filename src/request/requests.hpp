// From settings to the request of each task. Every function throws InputError. claims.hpp has the requests of `verify`.
#pragma once

#include <chrono>
#include <optional>

#include "primality/dossier/dossier.hpp"
#include "report/listing.hpp"
#include "request/settings.hpp"
#include "tasks/compare.hpp"

namespace psphunt::request {

// A job file's settings, with the flags in place of those that they override or make pointless.
Settings overridden(Settings file, Settings flags);
// The flags of a searching command over its job file, if they name one.
Settings with_job_file(const Settings& flags, Places command);

// How to run, which never changes a result.
struct RunSettings {
  [[nodiscard]] bool is_overdue() const { return deadline && std::chrono::steady_clock::now() >= *deadline; }

  unsigned threads = 0;  // of each rank; 0 shares a node's allowed cores out among its ranks
  std::optional<std::chrono::steady_clock::time_point> deadline = std::nullopt;
  bool quiet = false;  // no progress, and no word on the engine
};

// The time runs from now.
RunSettings read_run(const Settings& settings, std::optional<std::chrono::duration<double>> usual_limit = std::nullopt);

// The parts of several requests. Without `usual_to` a bound is needed, and without `usual_bases` the bases of a test.
Criterion read_criterion(const Settings& settings, ZeroBase usual_zero_base,
                         const std::optional<std::vector<u64>>& usual_bases = std::nullopt);
Range read_range(const Settings& settings, std::optional<u128> usual_to = std::nullopt);
std::optional<EngineKind> read_engine(const Settings& settings);
KnownResults read_known(const Settings& settings);
ListStyle read_list_style(const Settings& settings);

// For search, plan and trace.
SearchRequest read_search(const Settings& settings);
// For verify and first, which judge an is_prime routine: by default it skips a base that is 0 mod n.
SearchRequest read_plain_claim(const Settings& settings, std::optional<u128> usual_to = std::nullopt);

// For design and craft, which may try for ever.
inline constexpr std::chrono::hours kUsualTimeForLuck(1);
// The form goes by the ending of the output's name.
DesignRequest read_design(const Settings& settings);
CraftRequest read_craft(const Settings& settings);

AuditRequest read_audit(const Settings& settings);
MergeRequest read_merge(const Settings& settings);
ComparisonRequest read_comparison(const Settings& settings);
// For compare --liars.
std::vector<Test> read_census_tests(const Settings& settings);

// Among the numbers of a criterion and a range, which give what is not set: the ends, and the Lucas parameters.
Selection read_selection(const Settings& settings, const Criterion& stored, Range stored_range);

// What `check` is to ask of each number.
Inquiry read_inquiry(const Settings& settings);

}  // namespace psphunt::request
