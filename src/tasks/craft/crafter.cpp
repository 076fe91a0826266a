// The cheapest family goes first. Its chance is only an estimate, so one that stays empty too long yields to the next.
#include "tasks/craft/crafter.hpp"

#include <algorithm>
#include <map>

#include "arith/power_kernel.hpp"
#include "primality/factor.hpp"

namespace psphunt::tasks {
namespace {

// A family gets this many times what the finds should cost, before the next one has its turn.
constexpr double kFirstPatience = 10;
// Where fewer members than this are expected to pass, a window is not worth its start.
constexpr double kLeastSupply = 0.01;

// No family is tried whose finds take more core-seconds each.
constexpr double kHopelessSeconds = 1e5;

// The range in stretches of a few bits, up to the longest that can be crafted.
std::vector<BigRange> by_length(const BigRange& range) {
  std::vector<BigRange> stretches;
  for (u64 bits = bit_length(range.from); bits <= families::kMostBits;) {
    const u64 next = bits + std::max<u64>(2, bits / 64);
    const std::optional<BigRange> stretch =
        common_part(range, numbers_of_bits(bits, std::min(next - 1, families::kMostBits)));
    if (!stretch) break;
    stretches.push_back(*stretch);
    bits = next;
  }
  return stretches;
}

}  // namespace

std::string WindowWork::kernel() const { return default_kernel().name(); }

double WindowWork::memory_bytes(unsigned threads) const {
  return 20e6 * threads + 3 * static_cast<double>(terms().window.sieve_depth);
}

std::optional<WindowWork::Outcome> WindowWork::compute(u64 ticket, const StopFlag& stop) const try {
  Outcome members;
  for (mpz_class& x : sieve_.search(terms().first_unit + ticket, terms().wanted, stop))
    members.push_back({std::move(x)});
  return members;
} catch (const Stopped&) {
  return std::nullopt;
}

Crafter::Crafter(CraftingAim aim, const Caller& caller)
    : aim_(std::move(aim)),
      caller_(caller),
      families_(families::families_for(aim_.criterion)),
      driver_(caller, {.total = static_cast<double>(aim_.count)}) {
  std::erase_if(families_, std::not_fn(aim_.is_usable));
}

void Crafter::take(Product product) {
  if (lacking() == 0 || (aim_.is_wanted && !aim_.is_wanted(product.n))) return;
  if (finds_.insert(std::move(product)).second) driver_.count_finds(1, 1);
}

// The cheapest first.
std::vector<Crafter::Lead> Crafter::leads_in(const BigRange& range, double most_seconds_a_find) const {
  std::vector<Lead> leads;
  const std::optional<BigRange> part = common_part(range, numbers_of_bits(1, families::kMostBits));
  for (auto family = families_.begin(); part && family != families_.end(); ++family) {
    auto prospect = families::prospect_of(*family, part->from, part->to.value(), aim_.criterion.trial_limit, lacking());
    if (prospect && prospect->supply >= kLeastSupply &&
        prospect->seconds_a_find <= std::min(most_seconds_a_find, kHopelessSeconds))
      leads.push_back({std::move(*prospect)});
  }
  std::ranges::stable_sort(leads, {}, [](const Lead& lead) { return lead.prospect.seconds_a_find; });
  return leads;
}

double Crafter::seconds_a_sure_find(const BigRange& range) const {
  const double plenty = 10 + 2 * static_cast<double>(lacking());
  double supply = 0;
  for (const Lead& lead : leads_in(range, HUGE_VAL)) {
    supply += lead.prospect.supply;
    if (supply >= plenty) return lead.prospect.seconds_a_find;
  }
  return HUGE_VAL;
}

// Gives whether the lead has units left.
bool Crafter::follow(Lead& lead, double patience) {
  const auto& [window, supply, seconds_a_find, seconds_a_unit] = lead.prospect;
  const double expected_seconds = seconds_a_find * static_cast<double>(lacking());
  const double allowed_units = std::ceil(std::min(patience * expected_seconds, aim_.budget) / seconds_a_unit);
  const mpz_class units_left = (window.row_count() - 1) / window.rows_a_unit + 1 - lead.next_unit;
  const u64 units = std::min<mpz_class>(units_left, std::min(allowed_units, 0x1p40)).get_ui();

  constexpr double kSecondsWorthTelling = 5;
  if (expected_seconds >= kSecondsWorthTelling && !std::exchange(has_told_cost_, true))
    caller_.remark("with average luck this takes " + time_in_words(expected_seconds, caller_));

  const families::Family& family = window.family;
  // The units are taken in their order, whichever ends first.
  std::map<u64, WindowWork::Outcome> waiting;
  u64 taken = 0;
  cluster::Observer observer;
  observer.should_stop = [&] { return lacking() == 0; };
  observer.finished = [&](std::size_t /*rank*/, cluster::Completion done) {
    waiting.emplace(done.ticket, WindowWork::take_outcome(done));
    for (; waiting.contains(taken); waiting.erase(taken++)) {
      for (const auto& [x] : waiting.at(taken)) {
        Product product{family.number_at(x), {}};
        for (const families::Factor& factor : family.factors) product.factors.push_back(factor.at(x));
        take(std::move(product));
      }
    }
  };
  const WindowWork work({window, aim_.criterion, aim_.seed, lead.next_unit, aim_.is_wanted ? kMaxU64 : aim_.count});
  is_stopped_ = !driver_.run(work, {units}, 0, observer) && lacking() > 0;

  constexpr double kSecondsOfAStart = 1e-3;
  aim_.budget -= kSecondsOfAStart + static_cast<double>(units) * seconds_a_unit;
  lead.next_unit += units;
  return units < units_left;
}

void Crafter::craft_anywhere(const BigRange& range, double most_seconds_a_find) {
  if (is_over()) return;
  std::vector<Lead> leads = leads_in(range, most_seconds_a_find);
  for (double patience = kFirstPatience; !leads.empty() && !is_over(); patience *= 2) {
    for (auto lead = leads.begin(); lead != leads.end() && !is_over();)
      lead = follow(*lead, patience) ? std::next(lead) : leads.erase(lead);
  }
}

// A find first gets cheaper with its length, as more congruences fit into the wheel, and then dearer.
void Crafter::craft_small(const BigRange& range) {
  constexpr double kSecondsOfAShortSearch = 1.5;
  constexpr double kWorthOfShortness = 1.5;
  if (is_over()) return;
  const std::vector<BigRange> stretches = by_length(range);
  const double leisure = std::min(kSecondsOfAShortSearch, aim_.budget / 8) / static_cast<double>(lacking());
  double cheapest = HUGE_VAL;
  for (const BigRange& stretch : stretches) {
    const double seconds = seconds_a_sure_find(stretch);
    cheapest = std::min(cheapest, seconds);
    is_stopped_ = caller_.should_stop();
    if (is_stopped_ || kWorthOfShortness * cheapest <= leisure || seconds > 2 * cheapest) break;
  }
  if (cheapest <= aim_.worth_of_a_sure_find) aim_.budget = std::max(aim_.budget, kFirstPatience * cheapest);

  const double affordable = cheapest == HUGE_VAL ? leisure : std::max(leisure, kWorthOfShortness * cheapest);
  for (auto stretch = stretches.begin(); stretch != stretches.end() && !is_over(); ++stretch) {
    for (Lead& lead : leads_in(*stretch, std::min(affordable, aim_.budget))) {
      if (!is_over()) follow(lead, kFirstPatience);
    }
    is_stopped_ |= lacking() > 0 && caller_.should_stop();
  }
  if (aim_.budget < HUGE_VAL) craft_anywhere(range, aim_.budget);
}

BigRange numbers_of_bits(u64 fewest, u64 most) {
  return {mpz_class(1) << (fewest - 1), mpz_class((mpz_class(1) << most) - 1)};
}

Product factored(u128 n) {
  Product product{to_big(n), {}};
  for (const u128 factor : prime_factors(n)) product.factors.push_back(to_big(factor));
  return product;
}

CraftedNumber in_digits(const Product& product) {
  CraftedNumber number{product.n.get_str(), {}};
  for (const mpz_class& factor : product.factors) number.factors.push_back(factor.get_str());
  return number;
}

}  // namespace psphunt::tasks
