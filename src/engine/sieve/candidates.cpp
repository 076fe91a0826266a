#include "engine/sieve/candidates.hpp"

#include <algorithm>
#include <array>

#include "engine/sieve/orders.hpp"
#include "primality/confirm.hpp"

namespace psphunt::sieve {

std::span<const u64> CandidateTester::powers(u64 base, std::span<const u64> exponents, std::span<const u64> moduli) {
  residues_.resize(moduli.size());
  kernel_.powers(base, exponents, moduli, residues_);
  Digest digest = digest_;  // a copy stays in a register
  for (std::size_t i = 0; i < moduli.size(); ++i) digest.add(moduli[i], residues_[i]);
  digest_ = digest;
  return residues_;
}

std::span<const u128> CandidateTester::wide_powers(u64 base, std::span<const u128> exponents,
                                                   std::span<const u128> moduli) {
  wide_residues_.resize(moduli.size());
  kernel_.wide_powers(base, exponents, moduli, wide_residues_);
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    digest_.add(low_word(moduli[i]) + high_word(wide_residues_[i]), low_word(wide_residues_[i]));
  }
  return wide_residues_;
}

// The kernels need odd moduli, so an even n is tested modulo its odd part, and a power of 2 not at all.
template <typename Word>
void CandidateTester::keep_fermat_passers_as(std::vector<u128>& numbers) {
  constexpr std::size_t kBatch = 512;
  std::array<Word, kBatch> exponents{};
  std::array<Word, kBatch> moduli{};
  std::size_t kept = 0;
  for (std::size_t start = 0; start < numbers.size(); start += kBatch) {
    const std::size_t size = std::min(kBatch, numbers.size() - start);
    for (std::size_t i = 0; i < size; ++i) {
      const auto n = static_cast<Word>(numbers[start + i]);
      exponents[i] = n - 1;
      moduli[i] = std::max<Word>(3, n >> two_adic(n));
    }
    std::span<const Word> residues;
    if constexpr (std::is_same_v<Word, u64>) {
      residues = powers(filter_base(criterion_), {exponents.data(), size}, {moduli.data(), size});
    } else {
      residues = wide_powers(filter_base(criterion_), {exponents.data(), size}, {moduli.data(), size});
    }
    for (std::size_t i = 0; i < size; ++i) {
      if (residues[i] == 1 || moduli[i] == 3) numbers[kept++] = numbers[start + i];
    }
  }
  numbers.resize(kept);
}

void CandidateTester::keep_fermat_passers(std::vector<u128>& numbers) {
  if (std::all_of(numbers.begin(), numbers.end(), [](u128 n) { return high_word(n) == 0; })) {
    keep_fermat_passers_as<u64>(numbers);
  } else {
    keep_fermat_passers_as<u128>(numbers);
  }
}

void CandidateTester::test(std::vector<u128>& numbers, Range least_factor) {
  keep_fermat_passers(numbers);
  for (const u128 n : numbers) {
    if (stopped()) break;
    auto record = confirm(criterion_, n);
    if (record && least_factor.contains(record->factors.front())) finds_.push_back(std::move(*record));
  }
  numbers.clear();
}

UnitResult CandidateTester::take_result() {
  std::sort(finds_.begin(), finds_.end(), [](const auto& a, const auto& b) { return a.n < b.n; });
  finds_.erase(std::unique(finds_.begin(), finds_.end()), finds_.end());
  return {{.pivots = 0, .order_digest = 0, .work_digest = digest_.value()}, std::move(finds_)};
}

}  // namespace psphunt::sieve
