// Two ways to the last primes of a node that take no walk: a gcd, and Korselt's criterion.
#pragma once

#include <vector>

#include "arith/lucas_chain.hpp"
#include "engine/construct/tree/node.hpp"
#include "model/stop.hpp"

namespace psphunt::construct {

// The gcd route (docs/method.md). By F4, the last prime of k·r divides a^(k−1) − 1 for every base, and so the gcd of
// those numbers, after Bleichenbacher (1996). That is split along the cyclotomic values Φ_d(a), d dividing k − 1, and
// the pieces are factored. In a class with a Lucas sequence, U(k − (D/k)) takes the place of the second number.
//
// The numbers have k·log a bits, and the gcd costs about their 3/2-th power.
//
// It gives proved primes, among them every possible last prime. It needs a small k, and a base together with a sequence
// or an independent base. Throws Stopped.
std::vector<u128> last_primes_by_gcd(const Facts& facts, const std::optional<LucasSequence>& sequence, u64 k,
                                     const PrimeOrder& pivot, const StopFlag& stop);

// What Korselt's criterion says of a node's last primes and children (docs/method.md, "Carmichael numbers").
//
// The last prime r of k·r has D·(r − 1) = k − 1, and D ≡ −k mod λ(k)/g for g = gcd(k − 1, λ(k)). So the small r are
// tried from their progression, and the large ones from that of D: about 2·√(k·g)/λ(k) divisions (Shallue and Webster,
// 2024). With just three primes q < p < r, the gcd of q − 1 and p − 1 exceeds √((q − 1)/3), which leaves O(√p) of the
// primes q.

// Lists the terms c for which c − 1 divides k − 1. All terms are from 2 to k, and have k·c ≡ 1 mod their step.
void list_korselt_terms(u64 k, const Progression& terms, std::vector<u64>& found);

// Lists numbers below p, ascending, among which is the least prime q of each Carmichael number q·p·r with q <= limit.
void list_least_of_three(u64 p, u64 limit, std::vector<u64>& found);

}  // namespace psphunt::construct
