#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/construct/cubic_forms.hpp"
#include "engine/construct/list_routines.hpp"
#include "engine/construct/prime_block.hpp"
#include "engine/construct/trials.hpp"

namespace psphunt::construct {

// Finds, for the odd primes p of a block, the odd primes ℓ up to a cap that divide p − 1.
class IndexSieve {
 public:
  // For the primes from `first` to `last`.
  IndexSieve(const PowerKernel& kernel, const std::vector<u64>& bases, u64 first, u64 last);

  // Adds the trial ((p − 1)/2ℓ, p) for each such pair once, and perhaps for some larger ℓ; for ℓ = 3, it may leave
  // out those that are sure to fail. Calls `drain`, which empties the list, whenever that holds a batch. Successive
  // blocks ascend.
  void list_trials(const PrimeBlock& block, u64 cap, Trials& trials, const std::function<void()>& drain);

 private:
  // An ℓ, and where the x = ℓ·quotient go on for which 2x + 1 is no multiple of 3.
  struct Divisor {
    u64 quotient;
    u32 prime;
    u32 stride;  // of the quotient: 1 and 2 by turns
  };

  void load_block(const PrimeBlock& block);
  void add_divisors_up_to(u64 limit);
  void pick_by_form(std::span<const u64> primes, Trials& trials);
  void pick_from_list(u32 divisor, Trials& trials);
  void probe_bits(Divisor& divisor, Trials& trials);
  void divide_cofactors(u32 divisor, std::span<const u64> primes);

  const ListRoutines& lists_;
  std::optional<CubicForms> forms_;
  std::vector<Divisor> divisors_;
  u64 divisor_limit_ = 2;

  // A prime p of the block is known by its offset, (p − 1)/2 − origin.
  u64 origin_ = 0;
  std::span<const u32> offsets_;
  std::vector<u64> is_prime_;  // a bit for each offset
  std::vector<u32> quotients_;
  std::vector<u64> cofactors_;  // by offset: what the ℓ so far leave of the odd part of p − 1
};

}  // namespace psphunt::construct
