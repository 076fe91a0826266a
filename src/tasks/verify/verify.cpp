#include "tasks/verify/verify.hpp"

#include <algorithm>

#include "criteria/conditions.hpp"
#include "primality/confirm.hpp"
#include "tasks/known/survey.hpp"
#include "tasks/verify/claims.hpp"

namespace psphunt::tasks {
namespace {

// Whoever names a store or an engine wants that search, so the installed stores stand back.
std::vector<Known> known_for(const SearchRequest& claim, Knowledge knowledge, const Caller& caller) {
  if (claim.store || claim.engine) knowledge.takes_installed = false;
  std::vector<Known> known = knowledge.all(caller);
  if (std::error_code absent; claim.store && std::filesystem::file_size(*claim.store, absent) > 0 && !absent) {
    Known saved = known_store(*claim.store);
    if (saved.criterion != claim.criterion) known.push_back(std::move(saved));
  }
  return known;
}

SearchResult least_pseudoprimes(const SearchRequest& claim, const Survey& survey, const Caller& caller) {
  LeastNumbers least;
  SearchResult result = survey.filter_lists(caller, [&](u128 n) { least.add(n); });
  for (const u128 n : least.numbers()) result.finds.push_back(confirm(claim.criterion, n).value());
  if (survey.search_left()) join_results(result, search_for_least(*survey.search_left(), caller));
  result.complete = result.finished;  // a claim is never a shard
  return result;
}

}  // namespace

Verdict verify(const SearchRequest& request, const Caller& caller, const Knowledge& knowledge) {
  const SearchRequest claim = checked_claim(request, caller);
  if (limits_factors(claim.criterion)) {
    throw InputError("a verdict is about every number, so it takes no limit on the factors: use 'search' or 'first'");
  }
  const std::vector<Known> known = known_for(claim, knowledge, caller);
  const Survey survey(claim, known);
  Verdict verdict;
  verdict.core_seconds = survey.core_seconds();
  verdict.search = least_pseudoprimes(claim, survey, caller);
  const std::vector<u64> primes = rejected_primes(claim.criterion, claim.range, caller);
  verdict.count = primes.size() + verdict.search.count;
  // One counterexample settles it, finished or not.
  if (verdict.count > 0 || verdict.search.finished) verdict.holds = verdict.count == 0;

  std::vector<Counterexample>& least = verdict.counterexamples;
  for (const Pseudoprime& find : verdict.search.finds) least.push_back({find.n, find.factors});
  for (const u64 prime : primes) least.push_back({prime, {prime}});
  std::ranges::sort(least, {}, &Counterexample::n);
  least.resize(std::min(least.size(), kLeastFinds));
  verdict.zero_base_cases = zero_base_cases(claim.criterion, claim.range, caller);
  return verdict;
}

}  // namespace psphunt::tasks
