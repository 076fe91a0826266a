// Queues the candidates by the width of their arithmetic, and decides which unit reports a find.
#include "engine/construct/walk/candidate_tester.hpp"

#include <algorithm>

#include "arith/power_kernel.hpp"
#include "criteria/lucas_rules.hpp"
#include "primality/confirm.hpp"

namespace psphunt::construct {

CandidateTester::CandidateTester(const Job& job, const Unit& unit, const Facts& facts, const PowerKernel& kernel,
                                 bool all_wide, Observer* observer)
    : job_(job),
      unit_(unit),
      facts_(facts),
      lists_(list_routines_for(kernel)),
      all_wide_(all_wide),
      runner_(kernel, observer) {}

void CandidateTester::enter(const LucasClass& lucas_class) {
  if (facts_.bases.empty() || unit_.parts > 1) flush_all();
  class_ = lucas_class;
  if (!facts_.bases.empty()) return;
  sequence_ = lucas_class.sequence;
  epsilon_ = lucas_class.epsilon;
  last_symbol_ = {0, 0};
}

int CandidateTester::offset_for(Source source, u128 k) {
  if (!sequence_ || source != Source::last_prime) return epsilon_;
  if (last_symbol_.first != k) last_symbol_ = {k, jacobi_symbol(sequence_->discriminant(), k)};
  return last_symbol_.second;
}

void CandidateTester::test(Goal goal, u128 k, const Progression& terms, std::span<u32> indices) {
  // Fewer candidates than this are queued one by one.
  constexpr std::size_t kShortestRun = 8;
  if (indices.size() >= kShortestRun && !all_wide_ && k < kMaxU64 && terms.at(indices.front()) % 2 == 1) {
    // Up to here, both a term and its exponent fit a word.
    const u64 in_words = goal == Goal::last_prime ? kMaxU64 : (kMaxU64 - 1) / low_word(k);
    Queues& queues = queues_[static_cast<std::size_t>(source_of(goal, k))];
    push_run(queues.in_doubles, low_word(k), terms,
             take_up_to(std::min(in_words, kVectorModulusLimit), terms, indices));
    push_run(queues.in_words, low_word(k), terms, take_up_to(in_words, terms, indices));
  }
  for (const u32 index : indices) test(goal, k, terms.at(index));
}

// Takes out of `indices` those whose terms are at most the limit.
std::span<const u32> CandidateTester::take_up_to(u128 limit, const Progression& terms, std::span<u32>& indices) {
  const u128 count = terms.count_up_to(limit);
  if (count == 0) return {};
  if (count == terms.count) return std::exchange(indices, {});
  if (parted_.size() < indices.size() + kPackingSlack) parted_.resize(indices.size() + kPackingSlack);
  const std::size_t taken = lists_.take_below(static_cast<u32>(count), indices, parted_.data());
  indices = indices.first(indices.size() - taken);
  return {parted_.data(), taken};
}

void CandidateTester::test(Goal goal, u128 k, u128 candidate) {
  // The kernels take odd moduli, and a test mod the odd part still lets every pseudoprime through.
  const u128 modulus = candidate >> two_adic(candidate);
  const Source source = source_of(goal, k);
  if (modulus == 1) return confirm(source, k, candidate);
  if (modulus != candidate && goal == Goal::last_prime) return;
  const u128 exponent = (goal == Goal::last_prime ? k : k * candidate) - offset_for(source, k);
  Queues& queues = queues_[static_cast<std::size_t>(source)];
  if (all_wide_ || high_word(exponent | modulus) != 0) return push(queues.wide, exponent, modulus);
  push(modulus <= kVectorModulusLimit ? queues.in_doubles : queues.in_words, low_word(exponent), low_word(modulus));
}

template <typename Word>
void CandidateTester::push(Queue<Word>& queue, Word exponent, Word modulus) {
  queue.exponents[queue.size] = exponent;
  queue.moduli[queue.size] = modulus;
  if (++queue.size == kBatch) flush(queue);
}

void CandidateTester::push_run(Queue<u64>& queue, u64 k, const Progression& terms, std::span<const u32> indices) {
  // A step of 2^64 or more is cut here, but the sums and products that it goes into fit, and so are exact.
  const u64 first = low_word(terms.first);
  const u64 step = low_word(terms.step);
  const int offset = offset_for(queue.source, k);
  while (!indices.empty()) {
    const std::size_t count = std::min(indices.size(), kBatch - queue.size);
    u64* exponents = &queue.exponents[queue.size];
    u64* moduli = &queue.moduli[queue.size];
    lists_.list_terms(first, step, indices.first(count), moduli);
    if (queue.source == Source::last_prime) {
      lists_.list_terms(k - offset, 0, indices.first(count), exponents);
    } else {
      lists_.list_terms(k * first - offset, k * step, indices.first(count), exponents);
    }
    indices = indices.subspan(count);
    queue.size += count;
    if (queue.size == kBatch) flush(queue);
  }
}

template <typename Word>
void CandidateTester::flush(Queue<Word>& queue) {
  if (!facts_.bases.empty()) runner_.keep_passing(facts_.bases.front(), queue);
  if (facts_.partner && queue.size != 0) runner_.keep_passing(*facts_.partner, queue);
  if (sequence_) runner_.keep_closing(*sequence_, queue);
  for (std::size_t i = 0; i < queue.size; ++i) {
    const u128 exponent = queue.exponents[i];
    const u128 modulus = queue.moduli[i];
    if (queue.source != Source::last_prime) {
      confirm(queue.source, quotient_of(exponent + epsilon_, modulus), modulus);
      continue;
    }
    // Two nodes may have the same index of a chain.
    for (const int offset : {1, -1}) {
      const u128 k = exponent + offset;
      if ((sequence_ ? jacobi_symbol(sequence_->discriminant(), k) : 1) == offset) confirm(queue.source, k, modulus);
    }
  }
  queue.size = 0;
}

// In a joined search, millions of numbers pass the base. Words turn them away far sooner than GMP would.
bool CandidateTester::may_pass_lucas(u128 n, u128 divisor) const {
  if (!facts_.lucas) return true;
  const std::optional<LucasChoice> choice = choose_sequence_in_words(*facts_.lucas, n);
  return choice && chain_closes(choice->sequence, n - choice->epsilon, divisor);
}

bool CandidateTester::owns(const Pseudoprime& record) const {
  const Range interval = {unit_.first, unit_.last};
  if (is_order_unit(unit_)) return interval.contains(order_place_of(job_, record).value_or(0));
  return interval.contains(owner_of(job_, record)) && (listing_ == nullptr || !listing_->owns(job_, record));
}

// The proof that nothing is missed names one class and one node for each find (docs/method.md, "Work units"). Other
// nodes may meet it too, and may be another part's.
bool CandidateTester::is_met_in_place(Source source, u128 k, const Pseudoprime& record) const {
  if (facts_.lucas) {
    const LucasChoice own = choose_sequence_in_words(*facts_.lucas, record.n).value();
    const bool is_own_class =
        class_.sequence ? own.sequence == *class_.sequence && own.epsilon == class_.epsilon : own.turn >= class_.turn;
    if (!is_own_class) return false;
  }
  if (source == Source::last_prime) {
    const auto holds_it = [&](const Progression& walk) { return walk.contains(record.factors.back()); };
    return k * record.factors.back() == record.n &&
           (k != walked_node_ || std::ranges::none_of(shared_walks_, holds_it));
  }
  // The nodes on the way take the primes from the pivot down, and so have all the odd ones before they have a 2.
  const u128 odd_part = k >> two_adic(k);
  u128 node = 1;
  for (auto prime = record.factors.rbegin() + 1; prime != record.factors.rend() && *prime != 2; ++prime) {
    if (source == Source::odd_closed_node && node == odd_part) break;
    node *= *prime;
  }
  return node == odd_part;
}

void CandidateTester::leave_to_walks(u128 k, std::vector<Progression> walks) {
  flush_all();
  walked_node_ = k;
  shared_walks_ = std::move(walks);
}

void CandidateTester::confirm(Source source, u128 k, u128 candidate) {
  const u128 n = k * candidate;
  if (!job_.range.contains(n) || !may_pass_lucas(n, candidate) || finds_.contains(n)) return;
  runner_.check_stop();
  // A root of the table is not noted, and is its own pivot. The candidate is often prime too.
  const auto [pivot, second] = noted_primes_[slot_of(k)];
  const std::array<u64, 3> hints = {pivot != 0 && k % pivot == 0 ? pivot : low_word(k), second, low_word(candidate)};
  auto record = psphunt::confirm(job_.criterion, n, hints);
  if (!record || !owns(*record) || (unit_.parts > 1 && !is_met_in_place(source, k, *record))) return;
  finds_.emplace(n, std::move(*record));
}

void CandidateTester::flush_all() {
  for (Queues& queues : queues_) {
    flush(queues.in_doubles);
    flush(queues.in_words);
    flush(queues.wide);
  }
}

std::vector<Pseudoprime> CandidateTester::finish() {
  flush_all();
  std::vector<Pseudoprime> finds;
  finds.reserve(finds_.size());
  for (auto& [n, record] : finds_) finds.push_back(std::move(record));
  return finds;
}

}  // namespace psphunt::construct
