#include "engine/construct/candidate_tester.hpp"

#include <algorithm>

#include "arith/vector_kernel.hpp"
#include "primality/confirm.hpp"

namespace psphunt::construct {
namespace {

u128 exponent_for(Goal goal, u128 k, u128 candidate) { return (goal == Goal::last_prime ? k : k * candidate) - 1; }

}  // namespace

CandidateTester::CandidateTester(const Job& job, const Unit& unit, const Facts& facts, const PowerKernel& kernel,
                                 bool all_wide)
    : job_(job),
      pivots_{unit.first, unit.last},
      facts_(facts),
      kernel_(kernel),
      lists_(list_routines_for(kernel)),
      all_wide_(all_wide) {}

void CandidateTester::test(Goal goal, u128 k, const Progression& terms, std::span<const u32> indices) {
  if (indices.empty()) return;
  const u128 largest = terms.last();
  const bool all_odd = terms.first % 2 == 1 && terms.step % 2 == 0;
  if (all_wide_ || !all_odd || high_word(exponent_for(goal, k, largest) | largest) != 0) {
    for (const u32 index : indices) test(goal, k, terms.at(index));
    return;
  }
  // A k or a step of 2^64 or more is cut here, but the sums and products that it goes into fit, and so are exact.
  Queues& queues = queues_[static_cast<std::size_t>(goal)];
  const auto push_to = [&](Queue<u64>& queue, std::span<const u32> run) {
    push_run(queue, low_word(k), low_word(terms.first), low_word(terms.step), run);
  };
  const u128 in_doubles = terms.count_up_to(kVectorModulusLimit);
  if (in_doubles == terms.count) return push_to(queues.in_doubles, indices);
  if (in_doubles == 0) return push_to(queues.in_words, indices);

  // The small indices go to the front and the large ones to the back. They come in no order, so this makes no branch.
  if (parted_.size() < indices.size()) parted_.resize(indices.size());
  const std::span<u32> parted(parted_.data(), indices.size());
  std::size_t small = 0;
  std::size_t large = 0;
  for (const u32 index : indices) {
    parted[small] = parted[parted.size() - 1 - large] = index;
    const std::size_t is_small = index < low_word(in_doubles) ? 1 : 0;
    small += is_small;
    large += 1 - is_small;
  }
  push_to(queues.in_doubles, parted.first(small));
  push_to(queues.in_words, parted.last(large));
}

void CandidateTester::test(Goal goal, u128 k, u128 candidate) {
  // The kernels take odd moduli, and a test mod the odd part still lets every pseudoprime through.
  const u128 modulus = candidate >> two_adic(candidate);
  if (modulus == 1) return confirm(k, candidate);
  if (modulus != candidate && goal == Goal::last_prime) return;
  const u128 exponent = exponent_for(goal, k, candidate);
  Queues& queues = queues_[static_cast<std::size_t>(goal)];
  if (all_wide_ || high_word(exponent | modulus) != 0) return push(queues.wide, exponent, modulus);
  push(modulus <= kVectorModulusLimit ? queues.in_doubles : queues.in_words, low_word(exponent), low_word(modulus));
}

template <typename Word>
void CandidateTester::push(Queue<Word>& queue, Word exponent, Word modulus) {
  queue.exponents[queue.size] = exponent;
  queue.moduli[queue.size] = modulus;
  if (++queue.size == kBatch) flush(queue);
}

void CandidateTester::push_run(Queue<u64>& queue, u64 k, u64 first, u64 step, std::span<const u32> indices) {
  while (!indices.empty()) {
    const std::size_t count = std::min(indices.size(), kBatch - queue.size);
    u64* exponents = &queue.exponents[queue.size];
    u64* moduli = &queue.moduli[queue.size];
    lists_.list_terms(first, step, indices.first(count), moduli);
    if (queue.goal == Goal::last_prime) {
      lists_.list_terms(k - 1, 0, indices.first(count), exponents);
    } else {
      lists_.list_terms(k * first - 1, k * step, indices.first(count), exponents);
    }
    indices = indices.subspan(count);
    queue.size += count;
    if (queue.size == kBatch) flush(queue);
  }
}

template <typename Word>
void CandidateTester::keep_passing(Queue<Word>& queue, u64 base) {
  const std::size_t size = queue.size;
  const std::span<const Word> exponents(queue.exponents.data(), size);
  const std::span<const Word> moduli(queue.moduli.data(), size);
  const std::span<Word> residues(queue.residues.data(), size);
  ResidueScan scan = {0, 0};
  if constexpr (std::is_same_v<Word, u64>) {
    kernel_.powers(base, exponents, moduli, residues);
    scan = lists_.pick_passing(residues, moduli.data(), false, passing_.data());
  } else {
    kernel_.wide_powers(base, exponents, moduli, residues);
    for (u32 i = 0; i < size; ++i) {
      scan.checksum += low_word(residues[i] ^ moduli[i]);
      if (residues[i] == 1) passing_[scan.passed++] = i;
    }
  }
  checksum_ += scan.checksum;
  for (queue.size = 0; queue.size < scan.passed; ++queue.size) {
    queue.exponents[queue.size] = exponents[passing_[queue.size]];
    queue.moduli[queue.size] = moduli[passing_[queue.size]];
  }
}

template <typename Word>
void CandidateTester::flush(Queue<Word>& queue) {
  keep_passing(queue, facts_.bases.front());
  if (facts_.partner && queue.size != 0) keep_passing(queue, *facts_.partner);
  for (std::size_t i = 0; i < queue.size; ++i) {
    const u128 product = u128{queue.exponents[i]} + 1;
    confirm(queue.goal == Goal::last_prime ? product : product / queue.moduli[i], queue.moduli[i]);
  }
  queue.size = 0;
}

void CandidateTester::confirm(u128 k, u128 candidate) {
  const u128 n = k * candidate;
  if (!job_.range.contains(n) || finds_.contains(n)) return;
  // Either factor is often prime, and then it saves factoring n.
  const std::array<u64, 2> hints = {low_word(k), low_word(candidate)};
  auto record = psphunt::confirm(job_.criterion, n, hints);
  if (record && pivots_.contains(owner_of(job_, *record))) finds_.emplace(n, std::move(*record));
}

std::vector<Pseudoprime> CandidateTester::finish() {
  for (Queues& queues : queues_) {
    flush(queues.in_doubles);
    flush(queues.in_words);
    flush(queues.wide);
  }
  std::vector<Pseudoprime> finds;
  finds.reserve(finds_.size());
  for (auto& [n, record] : finds_) finds.push_back(std::move(record));
  return finds;
}

}  // namespace psphunt::construct
