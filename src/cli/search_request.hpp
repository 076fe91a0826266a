// What the searching commands share: their options, and the request that those and a job file make.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cluster/shard.hpp"
#include "engine/job.hpp"

namespace psphunt::cli {

// How to run, which never changes a result.
struct RunSettings {
  unsigned threads = 0;  // of each rank; 0 shares a node's allowed cores out among its ranks
  std::optional<std::chrono::steady_clock::time_point> deadline;
  bool quiet = false;  // no progress, and no word on the engine
};

struct SearchRequest {
  Job job;
  // --engine auto: job.engine means nothing yet, and is chosen for whatever range is searched.
  bool automatic_engine = true;
  std::string title;
  std::optional<std::string> store;
  cluster::Shard shard;
  RunSettings run;
};

struct SearchDefaults {
  ZeroBase zero_base = ZeroBase::fail;
  std::optional<u128> to;  // without one, --to or --below is required
};

// --threads, --time-limit and --quiet.
std::vector<Option> run_options();
RunSettings read_run_settings(const Arguments& arguments);

// --from, and --to or --below, for a command that searches nothing. Throws InputError.
Range read_range(const Arguments& arguments, u128 default_to);

// JOB and all the options of `search`, run_options() among them.
std::vector<Option> search_options();
// A flag overrides the job file. Throws InputError.
SearchRequest read_search_request(const Arguments& arguments, const SearchDefaults& defaults = {});

// The request's job, with the engine chosen, and cut finely enough for its shards.
Job settled_job(const SearchRequest& request);

}  // namespace psphunt::cli
