// A trial is a power or a Lucas chain that a number must pass. The runner takes them in batches, and keeps a checksum.
#pragma once

#include <span>
#include <vector>

#include "arith/lucas_chain.hpp"
#include "arith/power_kernel.hpp"
#include "engine/construct/list_routines.hpp"
#include "engine/searches.hpp"
#include "model/stop.hpp"

namespace psphunt::construct {

using Trials = PowerBatch<u64>;

class TrialRunner {
 public:
  explicit TrialRunner(const PowerKernel& kernel, Observer* observer = nullptr)
      : kernel_(kernel), lists_(list_routines_for(kernel)), observer_(observer) {}

  // From now on a batch of powers may throw Stopped. With thousands of bases, one block of primes can take minutes.
  void heed(const StopFlag& stop) { stop_ = &stop; }
  void check_stop() const {
    if (stop_ != nullptr) throw_if_stopped(*stop_);
  }

  // The residues last until the next call.
  std::span<const u64> powers(u64 base, Trials& trials) const;

  // Empties `from`, and adds its trials whose power is 1, or also −1, to `to`. The two may be one list.
  void keep_passing(u64 base, Trials& from, Trials& to, bool minus_one_passes);
  // Each keeps the trials whose power is 1.
  void keep_passing(u64 base, Trials& trials) { keep_passing(base, trials, trials, false); }
  void keep_passing(u64 base, PowerBatch<u128>& trials);
  // Each keeps the trials whose Lucas chain closes, with the exponent as its index.
  void keep_closing(LucasSequence sequence, Trials& trials);
  void keep_closing(LucasSequence sequence, PowerBatch<u128>& trials);

  // A checksum of the powers and chains that have been sifted, whatever their order.
  [[nodiscard]] u64 residue_sum() const { return residue_sum_; }

 private:
  void keep_with_residue(u64 wanted, bool minus_one_passes, Trials& from, Trials& to);

  const PowerKernel& kernel_;
  const ListRoutines& lists_;
  Observer* observer_;
  const StopFlag* stop_ = nullptr;
  std::vector<u32> passing_;
  std::vector<u64> traces_;
  u64 residue_sum_ = 0;
};

}  // namespace psphunt::construct
