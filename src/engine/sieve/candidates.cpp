// Filters the survivors of the sieve by one power or one chain each, and confirms those that pass.
#include "engine/sieve/candidates.hpp"

#include <algorithm>
#include <numeric>

#include "arith/lists.hpp"
#include "primality/confirm.hpp"

namespace psphunt::sieve {

void SurvivorTester::record_residues(std::span<const u64> residues) {
  digest_.add(std::accumulate(residues.begin(), residues.end(), u64{0}));
}

void SurvivorTester::record_residues(std::span<const u128> residues) {
  const u128 sum = std::accumulate(residues.begin(), residues.end(), u128{0});
  digest_.add(high_word(sum), low_word(sum));
}

std::span<const u64> SurvivorTester::powers(u64 base, PowerBatch<u64>& batch) {
  const std::span<const u64> residues = batch.take_powers(kernel_, base);
  record_residues(residues);
  return residues;
}

std::span<const u64> SurvivorTester::chains(ChainBatch& batch) {
  const std::span<const u64> terms = batch.take_chains(kernel_);
  record_residues(terms);
  return terms;
}

// An index n + 1 that overflows its word becomes 0, and lets n through.
template <typename NumberAt>
std::vector<u128> SurvivorTester::lucas_passers(std::size_t count, NumberAt number_at) {
  ChainBatch batch;
  std::vector<u128> passers;
  std::vector<u64> batched;
  const auto run_batch = [&] {
    const std::span<const u64> terms = chains(batch);
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (terms[i] == 2) passers.push_back(batched[i]);
    }
    batch.clear();
    batched.clear();
  };
  for (std::size_t i = 0; i < count && !stopped(); ++i) {
    const u128 n = number_at(i);
    const std::optional<LucasChoice> choice = classes_->class_of(n);
    if (!choice) continue;
    const u128 index = choice->epsilon == 1 ? n - 1 : n + 1;
    if (high_word(n) != 0) {
      const u128 term = lucas_chain(Montgomery<u128>(n), trace_mod(choice->sequence, n).value_or(1), index);
      digest_.add(high_word(term), low_word(term));
      if (term == 2) passers.push_back(n);
      continue;
    }
    batch.add(classes_->trace(choice->turn, low_word(n)), low_word(index), low_word(n));
    batched.push_back(low_word(n));
    if (batch.size() == ChainBatch::kCapacity) run_batch();
  }
  run_batch();
  return passers;
}

// The kernels need odd moduli, so an even n is tested modulo its odd part, and a power of 2 not at all.
template <typename Word, typename NumberAt>
std::vector<u128> SurvivorTester::fermat_passers(std::size_t count, NumberAt number_at) {
  constexpr std::size_t kBatch = 512;
  const u64 base = filter_base(criterion_);
  PowerBatch<Word> batch;
  batch.make_room(std::min(count, kBatch));
  std::vector<u128> passers;
  for (std::size_t start = 0; start < count; start += kBatch) {
    const std::size_t size = std::min(kBatch, count - start);
    for (std::size_t i = 0; i < size; ++i) {
      const auto n = static_cast<Word>(number_at(start + i));
      batch.exponents[i] = n - 1;
      batch.moduli[i] = n % 2 != 0 ? n : std::max<Word>(3, n >> two_adic(n));
    }
    batch.size = size;
    batch.keep_passing(kernel_, base,
                       [&](std::size_t i, Word residue) { return residue == 1 || batch.moduli[i] == 3; });
    record_residues(std::span<const Word>(batch.residues.data(), size));
    for (std::size_t i = 0; i < batch.size; ++i) passers.push_back(batch.exponents[i] + 1);
  }
  return passers;
}

std::vector<u128> SurvivorTester::passers(NumberList numbers) {
  const auto number_at = [numbers](std::size_t i) { return numbers.first + numbers.offsets[i]; };
  const std::size_t count = numbers.offsets.size();
  if (classes_ != nullptr) return lucas_passers(count, number_at);
  const bool are_words = count == 0 || high_word(number_at(count - 1)) == 0;
  return are_words ? fermat_passers<u64>(count, number_at) : fermat_passers<u128>(count, number_at);
}

std::vector<u128> SurvivorTester::passers(std::span<const u128> numbers) {
  const auto number_at = [numbers](std::size_t i) { return numbers[i]; };
  if (classes_ != nullptr) return lucas_passers(numbers.size(), number_at);
  const bool are_words = std::all_of(numbers.begin(), numbers.end(), [](u128 n) { return high_word(n) == 0; });
  return are_words ? fermat_passers<u64>(numbers.size(), number_at) : fermat_passers<u128>(numbers.size(), number_at);
}

void SurvivorTester::confirm_all(std::span<const u128> numbers, Range least_factor) {
  for (const u128 n : numbers) {
    if (stopped()) return;
    auto record = confirm(criterion_, n);
    if (record && least_factor.contains(record->factors.front())) finds_.push_back(std::move(*record));
  }
}

UnitResult SurvivorTester::take_result() {
  sort_distinct(finds_, &Pseudoprime::n);
  return {{.pivots = 0, .order_digest = 0, .work_digest = digest_.value()}, std::move(finds_)};
}

}  // namespace psphunt::sieve
