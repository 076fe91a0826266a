#include "engine/sieve/candidates.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "engine/sieve/orders.hpp"
#include "primality/confirm.hpp"

namespace psphunt::sieve {

std::span<const u64> CandidateTester::powers(u64 base, std::span<const u64> exponents, std::span<const u64> moduli) {
  residues_.resize(moduli.size());
  kernel_.powers(base, exponents, moduli, residues_);
  digest_.add(std::accumulate(residues_.begin(), residues_.end(), u64{0}));
  return residues_;
}

std::span<const u128> CandidateTester::wide_powers(u64 base, std::span<const u128> exponents,
                                                   std::span<const u128> moduli) {
  wide_residues_.resize(moduli.size());
  kernel_.wide_powers(base, exponents, moduli, wide_residues_);
  const u128 sum = std::accumulate(wide_residues_.begin(), wide_residues_.end(), u128{0});
  digest_.add(high_word(sum), low_word(sum));
  return wide_residues_;
}

// The kernels need odd moduli, so an even n is tested modulo its odd part, and a power of 2 not at all.
template <typename Word, typename NumberAt>
std::vector<u128> CandidateTester::fermat_passers(std::size_t count, NumberAt number_at) {
  constexpr std::size_t kBatch = 512;
  std::array<Word, kBatch> exponents{};
  std::array<Word, kBatch> moduli{};
  std::vector<u128> passers;
  for (std::size_t start = 0; start < count; start += kBatch) {
    const std::size_t size = std::min(kBatch, count - start);
    for (std::size_t i = 0; i < size; ++i) {
      const auto n = static_cast<Word>(number_at(start + i));
      exponents[i] = n - 1;
      moduli[i] = n % 2 != 0 ? n : std::max<Word>(3, n >> two_adic(n));
    }
    std::span<const Word> residues;
    if constexpr (std::is_same_v<Word, u64>) {
      residues = powers(filter_base(criterion_), {exponents.data(), size}, {moduli.data(), size});
    } else {
      residues = wide_powers(filter_base(criterion_), {exponents.data(), size}, {moduli.data(), size});
    }
    for (std::size_t i = 0; i < size; ++i) {
      if (residues[i] == 1 || moduli[i] == 3) passers.push_back(exponents[i] + 1);
    }
  }
  return passers;
}

std::vector<u128> CandidateTester::fermat_passers(NumberList numbers) {
  const auto number_at = [numbers](std::size_t i) { return numbers.first + numbers.offsets[i]; };
  const std::size_t count = numbers.offsets.size();
  const bool are_words = count == 0 || high_word(number_at(count - 1)) == 0;
  return are_words ? fermat_passers<u64>(count, number_at) : fermat_passers<u128>(count, number_at);
}

std::vector<u128> CandidateTester::fermat_passers(std::span<const u128> numbers) {
  const auto number_at = [numbers](std::size_t i) { return numbers[i]; };
  const bool are_words = std::all_of(numbers.begin(), numbers.end(), [](u128 n) { return high_word(n) == 0; });
  return are_words ? fermat_passers<u64>(numbers.size(), number_at) : fermat_passers<u128>(numbers.size(), number_at);
}

void CandidateTester::confirm_all(std::span<const u128> numbers, Range least_factor) {
  for (const u128 n : numbers) {
    if (stopped()) return;
    auto record = confirm(criterion_, n);
    if (record && least_factor.contains(record->factors.front())) finds_.push_back(std::move(*record));
  }
}

UnitResult CandidateTester::take_result() {
  std::sort(finds_.begin(), finds_.end(), [](const auto& a, const auto& b) { return a.n < b.n; });
  finds_.erase(std::unique(finds_.begin(), finds_.end()), finds_.end());
  return {{.pivots = 0, .order_digest = 0, .work_digest = digest_.value()}, std::move(finds_)};
}

}  // namespace psphunt::sieve
