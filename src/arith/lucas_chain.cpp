// Lucas terms, Jacobi symbols and traces. A trace takes no inverse mod m, only one mod the small Q.
#include "arith/lucas_chain.hpp"

#include <algorithm>
#include <array>

#include "arith/modular.hpp"

namespace psphunt {
namespace {

// With j·m ≡ −P² (mod |Q|), the integer (P² + j·m)/|Q| is P²/|Q| mod m. It is j·⌊m/|Q|⌋ + rest.
struct Ratio {
  u64 j;
  u64 rest;
};

// For the m with this residue mod |Q|.
std::optional<Ratio> ratio_for(LucasSequence sequence, u64 residue) {
  const auto size = static_cast<u64>(std::abs(sequence.q));
  const auto square = static_cast<u64>(sequence.p * sequence.p);
  if (size == 1) return Ratio{0, square};
  const auto j = solve_congruence(residue, negated(square % size, size), size);
  if (!j || j->period != size) return std::nullopt;
  return Ratio{j->least, (square + j->least * residue) / size};
}

template <typename Word>
Word trace_from(LucasSequence sequence, Ratio ratio, Word quotient, Word m) {
  const Word whole = quotient * ratio.j;  // below m
  const Word rest = ratio.rest < m ? ratio.rest : ratio.rest % low_word(m);
  const Word sum = whole >= m - rest ? whole - (m - rest) : whole + rest;
  const Word with_sign = sequence.q > 0 || sum == 0 ? sum : m - sum;
  return with_sign >= 2 ? with_sign - 2 : with_sign + (m - 2);
}

}  // namespace

// U(2j) = U(j)·(2·U(j + 1) − P·U(j)), and U(2j + 1) = U(j + 1)² − Q·U(j)².
mpz_class lucas_u(LucasSequence sequence, u64 index) {
  mpz_class low = 0;
  mpz_class high = 1;
  for (int bit = bit_length(index) - 1; bit >= 0; --bit) {
    mpz_class even = low * (2 * high - sequence.p * low);
    high = high * high - sequence.q * low * low;
    low = std::move(even);
    if ((index >> bit) % 2 != 0) low = std::exchange(high, mpz_class(sequence.p * high - sequence.q * low));
  }
  return low;
}

int jacobi_symbol(i64 a, u128 n) {
  assert(n % 2 == 1);
  if (a == 0) return n == 1 ? 1 : 0;
  // Bit 1 of `sign` is set for −1. The first turn is taken apart, since n may be wide.
  auto top = static_cast<u64>(std::abs(a));
  u64 bottom = low_word(n);
  u64 sign = a < 0 ? bottom : 0;
  const auto take_out_twos = [&] {
    const int twos = two_adic(top);
    top >>= twos;
    sign ^= static_cast<u64>(twos % 2) * (bottom ^ (bottom >> 1));
    sign ^= top & bottom;
  };
  take_out_twos();
  bottom = std::exchange(top, remainder_of(n, top));
  while (top != 0) {
    take_out_twos();
    bottom = std::exchange(top, bottom % top);
  }
  return bottom != 1 ? 0 : 1 - static_cast<int>(sign & 2);
}

std::optional<u128> trace_mod(LucasSequence sequence, u128 m) {
  assert(m % 2 == 1 && m > 1 && sequence.q != 0);
  const auto size = static_cast<u64>(std::abs(sequence.q));
  const std::optional<Ratio> ratio = ratio_for(sequence, remainder_of(m, size));
  return ratio ? std::optional(trace_from(sequence, *ratio, quotient_of(m, size), m)) : std::nullopt;
}

// Nearly all moduli meet a small Q, and are large. For each residue mod |Q|, the trace is then linear in ⌊m/|Q|⌋.
void list_traces(LucasSequence sequence, std::span<const u64> moduli, u64* traces) {
  constexpr u64 kMostResidues = 256;
  const auto size = static_cast<u64>(std::abs(sequence.q));
  const auto square = static_cast<u64>(sequence.p * sequence.p);
  const bool has_table =
      size <= std::min(kMostResidues, moduli.size()) && square != 0 && square != static_cast<u64>(sequence.q);
  std::array<u64, kMostResidues> slopes;
  std::array<u64, kMostResidues> offsets;  // mod 2^64
  for (u64 residue = 0; has_table && residue < size; ++residue) {
    const std::optional<Ratio> ratio = ratio_for(sequence, residue);
    slopes[residue] = !ratio ? 0 : sequence.q > 0 ? ratio->j : size - ratio->j;
    offsets[residue] = !ratio ? 1 : sequence.q > 0 ? ratio->rest - 2 : residue - ratio->rest - 2;
  }
  // From here on the quotient exceeds rest + 2, so the line stays between 0 and m. Where j = 0 and Q > 0, the rest is
  // P²/Q, and so at least 2.
  const u64 least_on_line = has_table ? square + size * (size + 4) : kMaxU64;
  // The estimate of the quotient is right, or one too small.
  const u64 reciprocal = kMaxU64 / size;
  for (const u64 m : moduli) {
    u64 quotient = high_word(u128{m} * reciprocal);
    quotient += m - quotient * size >= size ? 1 : 0;
    const u64 residue = m - quotient * size;
    *traces++ = m > least_on_line ? slopes[residue] * quotient + offsets[residue]
                                  : low_word(trace_mod(sequence, m).value_or(1));
  }
}

bool chain_closes(LucasSequence sequence, u128 index, u128 m) {
  const std::optional<u128> trace = trace_mod(sequence, m);
  if (!trace) return false;
  if (high_word(m) != 0) return lucas_chain(Montgomery<u128>(m), *trace, index) == 2;
  return lucas_chain(Montgomery<u64>(low_word(m)), low_word(*trace), index) == 2;
}

}  // namespace psphunt
