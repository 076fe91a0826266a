#include "engine/construct/candidate_tester.hpp"

#include <algorithm>

#include "arith/vector_kernel.hpp"
#include "primality/confirm.hpp"

namespace psphunt::construct {
namespace {

u128 exponent_for(Goal goal, u128 k, u128 candidate) { return (goal == Goal::last_prime ? k : k * candidate) - 1; }

}  // namespace

CandidateTester::CandidateTester(const Job& job, const Unit& unit, u64 base, const PowerKernel& kernel, bool all_wide)
    : job_(job), pivots_{unit.first, unit.last}, base_(base), kernel_(kernel), all_wide_(all_wide) {}

void CandidateTester::test(Goal goal, u128 k, const Progression& terms, std::span<const u32> indices) {
  if (indices.empty()) return;
  const u128 largest = terms.at(indices.back());
  const bool all_odd = terms.first % 2 == 1 && terms.step % 2 == 0;
  if (all_wide_ || !all_odd || high_word(exponent_for(goal, k, largest) | largest) != 0) {
    for (const u32 index : indices) test(goal, k, terms.at(index));
    return;
  }
  // A k or a step of 2^64 or more is cut here, but the sums and products that it goes into fit, and so are exact.
  const u64 first = low_word(terms.first);
  const u64 step = low_word(terms.step);
  const auto in_doubles = [&](u32 index) { return first + index * step <= kVectorModulusLimit; };
  const auto split = largest <= kVectorModulusLimit ? indices.end() : std::ranges::partition_point(indices, in_doubles);
  Queues& queues = queues_[static_cast<std::size_t>(goal)];
  push_run(queues.in_doubles, low_word(k), first, step, {indices.begin(), split});
  push_run(queues.in_words, low_word(k), first, step, {split, indices.end()});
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
    const bool common_exponent = queue.goal == Goal::last_prime;
    for (std::size_t i = 0; i < count; ++i) {
      const u64 candidate = first + indices[i] * step;
      moduli[i] = candidate;
      exponents[i] = (common_exponent ? k : k * candidate) - 1;
    }
    indices = indices.subspan(count);
    queue.size += count;
    if (queue.size == kBatch) flush(queue);
  }
}

template <typename Word>
void CandidateTester::flush(Queue<Word>& queue) {
  const std::size_t size = std::exchange(queue.size, 0);
  const std::span<const Word> exponents(queue.exponents.data(), size);
  const std::span<const Word> moduli(queue.moduli.data(), size);
  const std::span<Word> residues(queue.residues.data(), size);
  if constexpr (std::is_same_v<Word, u64>) {
    kernel_.powers(base_, exponents, moduli, residues);
  } else {
    kernel_.wide_powers(base_, exponents, moduli, residues);
  }
  u64 sum = 0;
  for (std::size_t i = 0; i < size; ++i) {
    sum += low_word(residues[i]) * low_word(moduli[i]);
    if (residues[i] != 1) [[likely]]
      continue;
    const u128 product = u128{exponents[i]} + 1;
    confirm(queue.goal == Goal::last_prime ? product : product / moduli[i], moduli[i]);
  }
  digest_.add(size, sum);
}

void CandidateTester::confirm(u128 k, u128 candidate) {
  const u128 n = k * candidate;
  if (finds_.contains(n)) return;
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
