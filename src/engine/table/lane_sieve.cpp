// Marks each residue class of the wheel a segment at a time, and tests the numbers that are left, row by row.
#include "engine/table/lane_sieve.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "arith/digest.hpp"
#include "primality/confirm.hpp"

namespace psphunt::lanes {
namespace {

// The marks of a segment fit the second cache, and all that a strip of it needs fits the first.
constexpr u32 kSegment = 1 << 17;
constexpr u32 kStrip = 1 << 12;

// A small prime looks up the row of each multiple. A large one would miss the cache each time, so it only leaves its
// index in the mark, for the few numbers that the small primes allow.
constexpr u32 kSmallPrimesBelow = 512;

using Mark = std::uint16_t;
constexpr Mark kMayBeComposite = 1;
constexpr Mark kIsRuledOut = 2;
constexpr int kIndexShift = 2;

// 2^64/d, rounded up. For d < 2^16 and x < 2^48, d divides x just if x times this, mod 2^64, is below it (Lemire,
// Kaser and Kurz, 2019). For d = 1 it wraps round to 0, and so does the bound.
constexpr u64 reciprocal_of(u32 d) { return kMaxU64 / d + 1; }
constexpr bool is_multiple(u64 scaled, u64 reciprocal) { return scaled <= reciprocal - 1; }

// A prime on its way through the numbers of one residue class.
struct Crossing {
  u32 prime;
  u32 next;  // the place of its next multiple n, from the start of the segment
  // For a small prime: a number below 2^32 that is n − 1 mod q − 1, times the reciprocal of q − 1.
  u64 scaled;
};

// Up to the place `end`. From one multiple to the next, n − 1 grows by the wheel mod q − 1.
[[gnu::noinline]] void cross_by_rows(Crossing& crossing, const LanePrime& source, u32 wheel, u32 start, u32 end,
                                     const u32* rows, Mark* marks) {
  const u64 q = source.prime;
  const u64 reciprocal = source.reciprocal;
  const u64 step = wheel * reciprocal;
  const std::uint16_t* logarithms = source.logarithms.data();
  u64 scaled = crossing.scaled;
  u64 place = crossing.next - start;
  for (const u64 size = end - start; place < size; place += q, scaled += step) {
    marks[place] |=
        kMayBeComposite + kIsRuledOut * static_cast<int>(!is_multiple(logarithms[rows[place]] * scaled, reciprocal));
  }
  crossing.next = static_cast<u32>(place + start);
  crossing.scaled = scaled;
}

void cross_alike(Crossing& crossing, u32 end, Mark mark, Mark* marks) {
  u32 place = crossing.next;
  for (const u32 q = crossing.prime; place < end; place += q) marks[place] = mark;
  crossing.next = place;
}

// All that is needed of a large prime, side by side.
struct Lookup {
  // The estimate of the quotient is right or one too large, so `rest` is n − 1 mod q − 1, and below 2·(q − 1).
  [[nodiscard]] bool allows(u32 row, u64 n) const {
    const u64 rest = n - 1 - (high_word(u128{n - 1} * reciprocal) - 1) * period;
    return is_multiple(logarithms[row] * rest * reciprocal, reciprocal);
  }

  const std::uint16_t* logarithms;
  u64 reciprocal;
  u64 period;  // q − 1
};

class LaneSieve {
 public:
  LaneSieve(const Setup& setup, Range window, const PowerKernel& kernel, const StopFlag& stop)
      : setup_(setup),
        primes_(setup.primes),
        table_(setup.criterion.table.value()),
        kernel_(kernel),
        stop_(stop),
        lister_(setup.hash, static_cast<u32>(table_.rows().size()), {low_word(window.from), low_word(window.to)},
                kernel),
        waiting_(table_.rows().size()),
        batch_size_(std::clamp<std::size_t>((1 << 21) / waiting_.size(), 8, 128)) {
    while (trial_end_ < primes_.size() && primes_[trial_end_].prime <= setup.criterion.trial_limit) ++trial_end_;
    orders_end_ = trial_end_;
    while (orders_end_ < primes_.size() && !primes_[orders_end_].logarithms.empty()) ++orders_end_;
    small_end_ = trial_end_;
    while (small_end_ < orders_end_ && primes_[small_end_].prime < kSmallPrimesBelow) ++small_end_;
    lookups_.push_back({allowing_all_.data(), 0, 0});
    for (std::size_t i = small_end_; i < orders_end_; ++i)
      lookups_.push_back({primes_[i].logarithms.data(), primes_[i].reciprocal, primes_[i].prime - 1});
  }

  // The numbers first + i·wheel for i < count. They span less than 2^31.
  void sieve_class(u64 first, u64 count) {
    crossings_.clear();
    for (std::size_t i = 0; i < primes_.size(); ++i) crossings_.push_back(first_crossing(i, first));
    for (u64 done = 0; done < count && !stop_; done += kSegment) {
      const auto size = static_cast<u32>(std::min<u64>(kSegment, count - done));
      mark_without_rows(size);
      for (u32 strip = 0; strip < size; strip += kStrip)
        sieve_strip(first + (done + strip) * setup_.wheel, strip, std::min(strip + kStrip, size));
      for (Crossing& crossing : crossings_) crossing.next -= size;
    }
  }

  std::optional<UnitResult> finish() {
    for (std::size_t row = 0; row < waiting_.size(); ++row) test_row(row);
    std::ranges::sort(finds_, {}, &Pseudoprime::n);
    return stop_ ? std::nullopt : std::optional(UnitResult{{.work_digest = digest_.value()}, std::move(finds_)});
  }

 private:
  [[nodiscard]] Crossing first_crossing(std::size_t index, u64 first) const {
    const LanePrime& source = primes_[index];
    const SmallModulus& q = source.modulus;
    const u32 place = q.of(negated(q.of(first), source.prime) * source.wheel_inverse);
    if (index >= small_end_) return {source.prime, place, 0};
    return {source.prime, place,
            remainder_of(u128{first} - 1 + u64{place} * setup_.wheel, source.prime - 1) * source.reciprocal};
  }

  // Each mark replaces the one before, so the most telling come last. Of the large primes that is the least,
  // whose logarithms are the likeliest to be in the cache.
  void mark_without_rows(u32 size) {
    // A fill with a constant 0 is a memset, and many times as quick.
    setup_.reaches_root ? std::fill_n(marks_.begin(), size, 0) : std::fill_n(marks_.begin(), size, kMayBeComposite);
    std::fill(marks_.begin() + size, marks_.end(), 0);
    for (std::size_t i = orders_end_; i < primes_.size(); ++i)
      cross_alike(crossings_[i], size, kMayBeComposite, marks_.data());
    for (std::size_t i = orders_end_; i-- > small_end_;)
      cross_alike(crossings_[i], size, static_cast<Mark>((i - small_end_ + 1) << kIndexShift | kMayBeComposite),
                  marks_.data());
    for (std::size_t i = 0; i < trial_end_; ++i) cross_alike(crossings_[i], size, kIsRuledOut, marks_.data());
  }

  // The places from `start` to before `end`, of which the first has the number `first`.
  void sieve_strip(u64 first, u32 start, u32 end) {
    const std::span<Mark> marks(&marks_[start], end - start);
    lister_.list(first, setup_.wheel, {rows_.data(), marks.size()});
    for (std::size_t i = trial_end_; i < small_end_; ++i)
      cross_by_rows(crossings_[i], primes_[i], setup_.wheel, start, end, rows_.data(), marks.data());

    const std::span<u32> open = open_places(marks);
    digest_.add(first, open.size());
    const auto number_at = [first, wheel = u64{setup_.wheel}](u32 place) { return first + place * wheel; };
    for (std::size_t group = 0; group < open.size(); group += 64) {
      // No branch and no store waits for a lookup, so that their cache misses overlap.
      u64 allowed = 0;
      for (std::size_t i = std::min(group + 64, open.size()); i-- > group;) {
        const u32 place = open[i];
        allowed = 2 * allowed +
                  static_cast<u64>(lookups_[marks[place] >> kIndexShift].allows(rows_[place], number_at(place)));
      }
      for (; allowed != 0; allowed &= allowed - 1) {
        const u32 place = open[group + std::countr_zero(allowed)];
        add_candidate(rows_[place], number_at(place));
      }
    }
  }

  void add_candidate(u32 row, u64 n) {
    if (row == waiting_.size()) return;
    waiting_[row].push_back(n);
    if (waiting_[row].size() == batch_size_) test_row(row);
  }

  // The places that may hold a composite, and are not ruled out. It reads four marks to a word, and whole groups of 64.
  std::span<u32> open_places(std::span<const Mark> marks) {
    static_assert(std::endian::native == std::endian::little && kMayBeComposite == 1 && kIsRuledOut == 2);
    u32* out = places_.data();
    for (u32 group = 0; group < marks.size(); group += 64) {
      u64 open = 0;
#pragma GCC unroll 16
      for (u32 i = 0; i < 64; i += 4) {
        u64 four = 0;
        std::memcpy(&four, marks.data() + group + i, sizeof(four));
        // The product gathers bit 0 of each mark into the top four bits.
        open |= ((four & ~(four >> 1) & 0x0001'0001'0001'0001) * 0x1000'2000'4000'8000 >> 60) << i;
      }
      for (; open != 0; open &= open - 1) *out++ = group + static_cast<u32>(std::countr_zero(open));
    }
    return {places_.data(), out};
  }

  // Every test implies Fermat's. The kernels need an odd modulus, so an even n is tested modulo its odd part, and a
  // power of 2 not at all.
  void test_row(std::size_t row) {
    std::vector<u64>& numbers = waiting_[row];
    batch_.make_room(numbers.size());
    batch_.size = numbers.size();
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      batch_.exponents[i] = numbers[i] - 1;
      batch_.moduli[i] = std::max<u64>(3, numbers[i] >> two_adic(numbers[i]));
    }
    for (const u64 base : table_.rows()[row]) {
      batch_.keep_passing(kernel_, base, [&](std::size_t i, u64 power) { return power == 1 || batch_.moduli[i] == 3; });
    }
    for (std::size_t i = 0; i < batch_.size && !stop_; ++i) {
      if (auto record = confirm(setup_.criterion, batch_.exponents[i] + 1)) finds_.push_back(std::move(*record));
    }
    numbers.clear();
    batch_.size = 0;
  }

  const Setup& setup_;
  const std::vector<LanePrime>& primes_;
  // The trial primes come first; then those with orders, the small ones first; then the others.
  std::size_t trial_end_ = 0;
  std::size_t small_end_ = 0;
  std::size_t orders_end_ = 0;
  std::vector<Crossing> crossings_;
  const BaseTable& table_;
  const PowerKernel& kernel_;
  const StopFlag& stop_;
  RowLister lister_;
  std::vector<u32> rows_ = std::vector<u32>(kStrip);
  std::vector<Mark> marks_ = std::vector<Mark>(kSegment);
  std::vector<u32> places_ = std::vector<u32>(kStrip);
  std::vector<std::vector<u64>> waiting_;  // the candidates of each row, until they make a batch
  std::size_t batch_size_;
  std::vector<std::uint16_t> allowing_all_ = std::vector<std::uint16_t>(waiting_.size() + 1);
  std::vector<Lookup> lookups_;  // by the index in a mark, which is 0 if no large prime has left one
  PowerBatch<u64> batch_;
  Digest digest_;
  std::vector<Pseudoprime> finds_;
};

}  // namespace

LanePrime::LanePrime(u32 q, u32 wheel)
    : prime(q),
      wheel_inverse(static_cast<u32>(solve_congruence(wheel % q, 1, q).value().least)),
      modulus(q),
      reciprocal(reciprocal_of(q - 1)) {}

std::optional<UnitResult> sieve_window(const Setup& setup, Range window, const PowerKernel& kernel,
                                       const StopFlag& stop) {
  if (window.to - window.from >= u64{1} << 31) throw std::logic_error("this window is too wide for one unit");
  LaneSieve sieve(setup, window, kernel, stop);
  for (u128 first = window.from; first < window.from + setup.wheel && first <= window.to; ++first) {
    if (std::gcd(low_word(first), u64{setup.wheel}) == 1)
      sieve.sieve_class(low_word(first), low_word(window.to - first) / setup.wheel + 1);
  }
  return sieve.finish();
}

}  // namespace psphunt::lanes
