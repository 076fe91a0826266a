#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/construct/multiple_picker.hpp"
#include "engine/construct/trials.hpp"

namespace psphunt::construct {

// Finds, for the odd primes p of a block, the odd primes ℓ up to a cap that divide p − 1.
class IndexSieve {
 public:
  explicit IndexSieve(const PowerKernel& kernel) : pick_(multiple_picker_for(kernel)) {}

  // Adds the trial ((p − 1)/2ℓ, p) for each such pair once, and perhaps for some larger ℓ. Calls `drain`, which empties
  // the list, whenever that holds a batch. Successive blocks ascend.
  void list_trials(std::span<const u64> primes, u64 cap, Trials& trials, const std::function<void()>& drain);

 private:
  // An ℓ, and where the x = ℓ·quotient go on for which 2x + 1 is no multiple of 3.
  struct Divisor {
    u64 quotient;
    u32 prime;
    u32 stride;  // of the quotient: 1 and 2 by turns
  };

  void load_block(std::span<const u64> primes);
  void add_divisors_up_to(u64 limit);
  void pick_from_list(u32 divisor, Trials& trials);
  void probe_bits(Divisor& divisor, Trials& trials);
  void divide_cofactors(u32 divisor, std::span<const u64> primes);

  MultiplePicker pick_;
  std::vector<Divisor> divisors_;
  u64 divisor_limit_ = 2;

  // A prime p of the block is known by its offset, (p − 1)/2 − origin.
  u64 origin_ = 0;
  std::vector<u32> offsets_;
  std::vector<u64> is_prime_;  // a bit for each offset
  std::vector<u32> quotients_;
  std::vector<u64> cofactors_;  // by offset: what the ℓ so far leave of the odd part of p − 1
};

}  // namespace psphunt::construct
