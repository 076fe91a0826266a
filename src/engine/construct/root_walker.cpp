#include "engine/construct/root_walker.hpp"

#include <algorithm>
#include <numeric>

#include "engine/construct/stop.hpp"

namespace psphunt::construct {
namespace {

// Terms 0 and 1 are c = 1 and c = p.
constexpr u32 kFirstTerm = 2;

}  // namespace

void RootWalker::walk(Goal goal, const PrimeBlock& block, u32 terms) {
  if (terms <= kFirstTerm) return;
  if (terms > 64 * RootTable::kLeadingWords) return walk_stripes(goal, block, terms);
  for (u32 word = 0; 64 * word < terms; ++word) {
    const u64 below_terms = kMaxU64 >> (64 - std::min(terms - 64 * word, 64U));
    walk_word(goal, block, word, word == 0 ? below_terms & (kMaxU64 << kFirstTerm) : below_terms);
  }
}

// Each group leaves fewer pivots with any term, and only those are looked up in the next.
void RootWalker::walk_word(Goal goal, const PrimeBlock& block, u32 word, u64 wanted) {
  std::size_t size = block.size();
  places_.resize(size);
  allowed_.resize(size);
  u32* places = places_.data();
  u64* allowed = allowed_.data();
  std::iota(places, places + size, 0);
  std::fill_n(allowed, size, wanted);
  const u64* primes = block.primes.data();
  for (const RootTable::Rows& rows : context_.root_table().groups()) {
    const SmallModulus modulus = rows.modulus;
    const u64 multiple = primes[0] - modulus.of(primes[0]);
    const u64* words = &rows.leading_words[std::size_t{word} * modulus.value()];
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size; ++i) {
      const u32 place = places[i];
      const u64 bits = allowed[i] & words[modulus.of_short(static_cast<u32>(primes[place] - multiple))];
      places[kept] = place;
      allowed[kept] = bits;
      kept += bits != 0 ? 1 : 0;
    }
    size = kept;
  }
  for (std::size_t i = 0; i < size; ++i) {
    if (!block.is_plain(places[i])) continue;
    for (u64 bits = allowed[i]; bits != 0; bits &= bits - 1)
      test_term(goal, primes[places[i]], 64 * word + static_cast<u32>(two_adic(bits)));
  }
}

void RootWalker::walk_stripes(Goal goal, const PrimeBlock& block, u32 terms) {
  const auto& groups = context_.root_table().groups();
  std::vector<PatternCursor> cursors;
  cursors.reserve(groups.size());
  for (const auto& rows : groups)
    cursors.push_back({nullptr, 0, rows.modulus.value(), rows.modulus.of_short(kStripeBytes), true});
  survivors_.resize(RootTable::kMostTerms);
  for (std::size_t i = 0; i < block.size(); ++i) {
    if (!block.is_plain(i)) continue;
    throw_if_stopped(stop_);
    const u64 pivot = block.primes[i];
    for (std::size_t g = 0; g < cursors.size(); ++g) {
      cursors[g].bytes = groups[g].row(groups[g].modulus.of(pivot));
      cursors[g].offset = 0;
    }
    for (const u32 j : std::span(survivors_.data(), sieve_({cursors, {}}, terms, survivors_.data()))) {
      if (j >= kFirstTerm) test_term(goal, pivot, j);
    }
  }
}

void RootWalker::test_term(Goal goal, u64 pivot, u32 j) {
  const u128 candidate = 1 + u128{j} * (pivot - 1);
  u128 n = 0;
  if (__builtin_mul_overflow(candidate, pivot, &n) || !context_.job.range.contains(n)) return;
  tester_.test(goal, pivot, candidate);
}

}  // namespace psphunt::construct
