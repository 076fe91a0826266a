#include "engine/construct/list_routines.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "engine/construct/bit_sieve.hpp"
#include "engine/construct/residue_patterns.hpp"

namespace psphunt::construct {
namespace {

std::vector<u32> random_numbers(std::mt19937_64& random, std::size_t count, int bits) {
  std::vector<u32> numbers(count);
  for (u32& number : numbers) number = static_cast<u32>((random() % 4 == 0 ? kMaxU64 : random()) >> (64 - bits));
  return numbers;
}

TEST(ListRoutines, PickMultiplesAndListTerms) {
  std::mt19937_64 random(1);
  for (const PowerKernel* kernel : available_kernels()) {
    for (u32 count = 0; count < 200; ++count) {
      const std::vector<u32> numbers = random_numbers(random, count, 31);
      const u32 divisor = 3 + 2 * (count % 21);
      std::vector<u32> expected;
      for (const u32 x : numbers) {
        if ((x + count) % divisor == 0) expected.push_back((x + count) / divisor);
      }
      std::vector<u32> quotients(count + kPackingSlack);
      quotients.resize(list_routines_for(*kernel).pick_multiples(numbers, count, divisor, quotients.data()));
      ASSERT_EQ(quotients, expected);

      const u64 first = random();
      const u64 step = random();
      std::vector<u64> terms(count);
      list_routines_for(*kernel).list_terms(first, step, numbers, terms.data());
      for (u32 i = 0; i < count; ++i) ASSERT_EQ(terms[i], first + numbers[i] * step);
    }
  }
}

TEST(ListRoutines, PickThePassingResidues) {
  std::mt19937_64 random(2);
  for (const PowerKernel* kernel : available_kernels()) {
    for (u32 count = 0; count < 200; ++count) {
      const bool minus_one_passes = count % 3 != 0;
      std::vector<u64> residues;
      std::vector<u64> moduli;
      std::vector<u32> expected;
      u64 checksum = 0;
      for (u32 i = 0; i < count; ++i) {
        const u64 modulus = moduli.emplace_back(random() >> random() % 60 | 3);
        const std::array<u64, 5> choices = {0, 1, modulus - 1, (1 + (u64{1} << 32)) % modulus, random() % modulus};
        const u64 residue = residues.emplace_back(choices[random() % choices.size()]);
        if (residue == 1 || (minus_one_passes && residue == modulus - 1)) expected.push_back(i);
        checksum += residue ^ modulus;
      }
      std::vector<u32> places(count + kPackingSlack);
      const ResidueScan scan =
          list_routines_for(*kernel).pick_passing(residues, moduli.data(), minus_one_passes, places.data());
      places.resize(scan.passed);
      ASSERT_EQ(places, expected);
      ASSERT_EQ(scan.checksum, checksum);
    }
  }
}

TEST(ListRoutines, PickByTheTableOfEveryModulus) {
  std::mt19937_64 random(3);
  for (const PowerKernel* kernel : available_kernels()) {
    for (u32 modulus = 2; modulus <= 256; ++modulus) {
      const std::vector<u32> words = random_numbers(random, modulus, 4);
      const auto origin = static_cast<u32>(random() % modulus);
      std::vector<u32> numbers = random_numbers(random, 500 + modulus, modulus % 2 == 0 ? 22 : 9);
      std::vector<u32> bits = random_numbers(random, numbers.size(), 3);
      std::vector<std::pair<u32, u32>> expected;
      for (std::size_t i = 0; i < numbers.size(); ++i) {
        const u32 left = bits[i] & words[(origin + 2 * numbers[i]) % modulus];
        if (left != 0) expected.emplace_back(numbers[i], left);
      }
      Tagged list = {numbers.data(), bits.data(), numbers.size()};
      list_routines_for(*kernel).pick_by_table(list, {words.data(), modulus, origin});
      ASSERT_EQ(list.size, expected.size()) << modulus;
      for (std::size_t i = 0; i < list.size; ++i) ASSERT_EQ(std::pair(numbers[i], bits[i]), expected[i]) << modulus;
    }
  }
}

// With no pattern at all, the survivors fill the room.
TEST(BitSieve, ListsEverySurvivorAtAnyLengthAndDensity) {
  std::mt19937_64 random(4);
  for (const PowerKernel* kernel : available_kernels()) {
    for (u32 round = 0; round < 120; ++round) {
      const u32 bits = round < 12 ? 2 * kStripeBits : 1 + static_cast<u32>(random() % (u64{2} * kStripeBits));
      const auto patterns = std::span(sieving_patterns()).subspan(random() % 20, round % 12);
      std::vector<PatternCursor> cursors;
      for (const ResiduePatterns& pattern : patterns) cursors.push_back(pattern.cursor(ResiduePatterns::squares));
      std::vector<u32> expected;
      for (u32 x = 0; x < bits; ++x) {
        const auto is_square = [x](const ResiduePatterns& q) { return q.has(ResiduePatterns::squares, x % q.prime()); };
        if (std::ranges::all_of(patterns, is_square)) expected.push_back(x);
      }
      SieveRoom room(2);
      const std::span<const u32> listed = bit_sieve_for(*kernel)({cursors, {}}, bits, room);
      std::vector<u32> survivors(listed.begin(), listed.end());
      std::ranges::sort(survivors);
      ASSERT_EQ(survivors, expected) << kernel->name() << ", round " << round;
    }
  }
}

}  // namespace
}  // namespace psphunt::construct
