#include "engine/construct/root_walker.hpp"

#include <algorithm>

#include "engine/construct/stop.hpp"

namespace psphunt::construct {
namespace {

// Terms 0 and 1 are c = 1 and c = p.
constexpr u32 kFirstTerm = 2;

}  // namespace

void RootWalker::walk(Goal goal, const PrimeBlock& block, u32 terms) {
  if (terms <= kFirstTerm) return;
  // Term j gives an n of at most j·p².
  const u64 largest = block.primes.back();
  const auto first_word = static_cast<u32>(context_.job.range.from / largest / largest / 32);
  const bool in_stripes = terms > 32 * RootTable::kLeadingWords;
  for (u32 word = first_word; 32 * word < (in_stripes ? 32 : terms); ++word) {
    const u32 below_terms = ~u32{0} >> (32 - std::min(terms - 32 * word, 32U));
    walk_word(goal, block, word, word == 0 ? below_terms & (~u32{0} << kFirstTerm) : below_terms);
  }
  if (in_stripes) walk_stripes(goal, block, 32 * std::max(first_word, 1U), terms);
}

void RootWalker::walk_word(Goal goal, const PrimeBlock& block, u32 word, u32 wanted) {
  filter_.start(block, wanted);
  for (const RootTable::Rows& rows : context_.root_table().groups()) {
    filter_.apply(rows.modulus, &rows.leading_words[std::size_t{word} * rows.modulus.value()]);
  }
  for (std::size_t i = 0; i < filter_.size(); ++i) {
    const u64 pivot = filter_.prime(i);
    for (u32 bits = filter_.bits(i); bits != 0; bits &= bits - 1) {
      const u32 j = 32 * word + static_cast<u32>(std::countr_zero(bits));
      tester_.test(goal, pivot, 1 + u128{j} * (pivot - 1));
    }
  }
}

void RootWalker::walk_stripes(Goal goal, const PrimeBlock& block, u32 first_term, u32 terms) {
  const auto& groups = context_.root_table().groups();
  std::vector<PatternCursor> cursors;
  cursors.reserve(groups.size());
  for (const auto& rows : groups)
    cursors.push_back({nullptr, 0, rows.modulus.value(), rows.modulus.of_short(kStripeBytes), true});
  for (const u64 pivot : block.primes) {
    throw_if_stopped(stop_);
    const u128 last_in_range = quotient_of(quotient_of(context_.job.range.to, pivot) - 1, pivot - 1);
    const u128 end = std::min<u128>(terms, last_in_range + 1);
    if (end <= first_term) return;
    for (std::size_t g = 0; g < cursors.size(); ++g) {
      cursors[g].bytes = groups[g].row(groups[g].modulus.of(pivot));
      cursors[g].offset = groups[g].modulus.of_short(first_term / 8);
    }
    const Progression rest = Progression{1, pivot - 1, end}.slice(first_term, end);
    tester_.test(goal, pivot, rest, sieve_({cursors, {}}, static_cast<u32>(rest.count), room_));
  }
}

}  // namespace psphunt::construct
