// Writes a store of ten million made-up records as a search would, in fifty saves of numbers in no order, and prints
// the CPU time of the saves as JSON. The numbers are products of two or three random odd ones, like real finds.
#include <fmt/format.h>

#include <ctime>
#include <random>

#include "store/writer.hpp"

namespace {

using namespace psphunt;

Pseudoprime made_up_record(std::mt19937_64& random) {
  const auto odd_number = [&](int bits) { return u128{random() >> (64 - bits) | 1} + (u128{1} << bits); };
  Pseudoprime record;
  record.factors = random() % 2 == 0 ? std::vector{odd_number(26), odd_number(28)}
                                     : std::vector{odd_number(12), odd_number(17), odd_number(24)};
  record.n = 1;
  for (const u128 factor : record.factors) record.n *= factor;
  record.passed = static_cast<std::uint8_t>((2U << random() % 4) - 1);
  return record;
}

}  // namespace

int main(int argc, char** argv) {
  constexpr u64 kSaves = 50;
  constexpr u64 kRecordsEach = 200'000;
  constexpr u64 kLateSaves = 10;
  if (argc != 2) {
    fmt::print(stderr, "usage: big_store STORE.h5\n");
    return 2;
  }
  Segment segment;
  segment.job.criterion = {Test::fermat, {2}};
  segment.job.range = {1, u64{1} << 56};
  segment.unit_count = kSaves + 2;
  Ledger ledger{"Made-up records", {segment}, {Contributor{}}};
  StoreWriter writer(argv[1]);
  std::mt19937_64 random(1);
  const auto timed_save = [&](u64 id, u64 count) {
    std::vector<Pseudoprime> finds(count);
    for (Pseudoprime& find : finds) find = made_up_record(random);
    ledger.segments[0].finished.push_back({{id, id + 1, id + 1}, {}, count, 0, 60, 60 * static_cast<float>(id + 1)});
    const std::clock_t start = std::clock();
    writer.save(ledger, std::move(finds));
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  };
  double late_seconds = 0;
  for (u64 id = 0; id < kSaves; ++id) {
    const double seconds = timed_save(id, kRecordsEach);
    if (id + kLateSaves >= kSaves) late_seconds += seconds / kLateSaves;
  }
  const double small_seconds = timed_save(kSaves, 1000);
  fmt::print(R"({{"large": {}, "small": {}, "last": {}}})", late_seconds, small_seconds, timed_save(kSaves + 1, 0));
}
