// Gathers a unit's candidates into batches, tests them to a base or two, and confirms the few that pass.
//
// A candidate c of the node k must have a^(k−1) ≡ 1 (mod c) if it is the last prime (F4, docs/method.md), and
// a^(kc−1) ≡ 1 (mod c) in any case. That costs one squaring for each bit of the exponent, and next to no candidate
// passes. A Lucas test alone has chains in place of these powers, with the indices k − (D/k) and kc − ε; and in its
// open class, only the screen that precedes every confirmation.
#pragma once

#include <array>
#include <map>
#include <span>
#include <vector>

#include "engine/construct/facts/lucas_classes.hpp"
#include "engine/construct/listing/listing.hpp"
#include "engine/construct/tree/node.hpp"
#include "engine/construct/trials.hpp"
#include "model/job.hpp"
#include "model/stop.hpp"

namespace psphunt::construct {

// What a walk looks for among the candidates c of a node k, and so which power must be 1 mod c.
enum class Goal : std::uint8_t {
  last_prime,  // F4: a^(k−1)
  cofactor,    // a^(kc−1)
};

class CandidateTester {
 public:
  CandidateTester(const Job& job, const Unit& unit, const Facts& facts, const PowerKernel& kernel, bool all_wide,
                  Observer* observer = nullptr);

  // From now on the tester may throw Stopped. With thousands of bases, the confirmations of one batch can take seconds.
  void heed(const StopFlag& stop) { runner_.heed(stop); }

  // From now on the tester drops the finds that the order units own.
  void leave_to(const Listing& listing) { listing_ = &listing; }

  // The candidates from now on are of this class.
  void enter(const LucasClass& lucas_class);

  // Queues the terms with these indices, which are all odd or all even terms. It overwrites the indices.
  void test(Goal goal, u128 k, const Progression& terms, std::span<u32> indices);
  void test(Goal goal, u128 k, u128 candidate);

  // Remembers the two largest primes of a node for a while, which spares the confirmation finding them.
  void note_primes(u128 k, u64 pivot, u64 second) { noted_primes_[slot_of(k)] = {pivot, second}; }

  // Keeps k·r if it is a pseudoprime of the range that is this unit's to report.
  void confirm_last_prime(u128 k, u128 r) { confirm(Source::last_prime, k, r); }

  // Tests what is queued. Until the next call, it then drops the last primes of k that lie in one of these walks, which
  // the parts have shared: the part that walked there reports them.
  void leave_to_walks(u128 k, std::vector<Progression> walks);

  // Tests what is still queued. The finds are ascending.
  std::vector<Pseudoprime> finish();

  // A checksum of the candidates and their residues, whatever their order.
  [[nodiscard]] u64 checksum() const { return runner_.residue_sum(); }

 private:
  static constexpr std::size_t kBatch = 1024;
  static constexpr std::size_t kNotedNodes = 1021;  // a prime

  // Where a candidate comes from. A queue keeps only the odd part of a cofactor, and so cannot tell whether the factors
  // 2 of n were the candidate's or the node's.
  enum class Source : std::uint8_t { last_prime, odd_closed_node, even_closed_node };
  static Source source_of(Goal goal, u128 k) {
    if (goal == Goal::last_prime) return Source::last_prime;
    return k % 2 == 1 ? Source::odd_closed_node : Source::even_closed_node;
  }

  template <typename Word>
  struct Queue : PowerBatch<Word> {
    explicit Queue(Source its_source) : source(its_source) { this->make_room(kBatch); }
    Source source;
  };

  struct Queues {
    explicit Queues(Source source) : in_doubles{source}, in_words{source}, wide{source} {}
    // Apart, because one large modulus takes its whole block off the vector path.
    Queue<u64> in_doubles;
    Queue<u64> in_words;
    Queue<u128> wide;
  };

  // A slot may hold another node's primes by now. The confirmation checks them.
  static std::size_t slot_of(u128 k) { return low_word(k) % kNotedNodes; }

  // The exponent is k, or k·c, less this.
  int offset_for(Source source, u128 k);
  void flush_all();
  [[nodiscard]] bool may_pass_lucas(u128 n, u128 divisor) const;
  [[nodiscard]] bool owns(const Pseudoprime& record) const;
  [[nodiscard]] bool is_met_in_place(Source source, u128 k, const Pseudoprime& record) const;
  void confirm(Source source, u128 k, u128 candidate);
  template <typename Word>
  void push(Queue<Word>& queue, Word exponent, Word modulus);
  std::span<const u32> take_up_to(u128 limit, const Progression& terms, std::span<u32>& indices);
  void push_run(Queue<u64>& queue, u64 k, const Progression& terms, std::span<const u32> indices);
  template <typename Word>
  void flush(Queue<Word>& queue);

  const Job& job_;
  Unit unit_;
  const Listing* listing_ = nullptr;
  const Facts& facts_;
  const ListRoutines& lists_;
  bool all_wide_;
  LucasClass class_;
  u128 walked_node_ = 0;
  std::vector<Progression> shared_walks_;  // of that node
  std::optional<LucasSequence> sequence_;  // of the chains, if the candidates get those
  int epsilon_ = 1;
  std::pair<u128, int> last_symbol_ = {0, 0};  // a k, and its (D/k)
  TrialRunner runner_;
  std::array<Queues, 3> queues_ = {Queues(Source::last_prime), Queues(Source::odd_closed_node),
                                   Queues(Source::even_closed_node)};
  std::vector<u32> parted_;
  std::array<std::pair<u64, u64>, kNotedNodes> noted_primes_ = {};
  std::map<u128, Pseudoprime> finds_;
};

}  // namespace psphunt::construct
