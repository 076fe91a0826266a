// Known results: pseudoprimes that were listed before, and so need no search.
#pragma once

#include <filesystem>

#include "tasks/caller.hpp"

namespace psphunt::tasks {

// Each call gives the next number in ascending order; at the end, nothing.
using NumberStream = std::function<std::optional<u128>()>;

// A list that has every pseudoprime of a criterion in some ranges.
struct Known {
  std::string name;
  Criterion criterion;
  std::vector<Range> complete_in;  // ascending
  u64 count = 0;
  // Those in a range. Any number of streams may be opened.
  std::function<NumberStream(Range)> numbers_in;
  std::vector<std::string> theorems = {};
  std::vector<std::string> builds = {};
  bool rests_on_baillie_psw = false;
  bool is_finished = true;     // else it is a store whose search could go on
  bool is_plain_list = false;  // that none is missing from it rests on somebody's word
};

// What a task may use in place of a search. The user names some; the verifier adds those in its own --store.
struct Knowledge {
  // Whoever names a store or an engine wants that search, so the installed stores stand back.
  void defer_to(const SearchRequest& request) {
    takes_installed = takes_installed && !request.store && !request.engine;
  }

  std::vector<Known> given = {};
  bool takes_installed = false;

  // The lists that have every pseudoprime of the request's kind, each in its own ranges. They last as long as this
  // does.
  [[nodiscard]] std::vector<const Known*> lists_for(const SearchRequest& request, const Caller& caller) const;
};

// An unfinished store counts for what it has finished. Throws as StoreReader does, and InputError for a store that
// keeps only counts.
Known known_store(const std::filesystem::path& path);

// The stores of records that lie directly in a folder, if there is such a folder. It warns of one that cannot be read.
std::vector<Known> known_stores_in(const std::filesystem::path& folder, const Caller& caller);

// A published list, and the figures by which it is recognised.
struct Fingerprint {
  std::string description;
  Completeness completeness;
  u64 count = 0;
  u64 sum = 0;  // mod 2^64
};
Fingerprint feitsma_fingerprint();

// A plain list, on the user's word or else by the fingerprint. It is read through, and each number must be what it is
// said to be. Throws InputError or StoppedEarly.
Known known_list(const std::string& name, const std::function<NumberStream()>& open,
                 const std::optional<Completeness>& stated, const Caller& caller,
                 const Fingerprint& fingerprint = feitsma_fingerprint());

}  // namespace psphunt::tasks
