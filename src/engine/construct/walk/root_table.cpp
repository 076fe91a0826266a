// Makes the words and pages of the root table, and walks the roots of a block through them.
#include "engine/construct/walk/root_table.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "engine/construct/context.hpp"
#include "model/stop.hpp"

namespace psphunt::construct {
namespace {

bool is_tabled(const Characters::Group& group) {
  return group.contained != 0 && group.modulus.value() <= Characters::kLargestGroup;
}

Characters::Group class_group(const Characters& characters) {
  return characters.empty() ? characters.group_mod(8) : characters.groups().front();
}

RootTable::LeadingWords leading_words_of(const RootTable::Verdicts& verdicts) {
  const u32 modulus = verdicts.modulus().value();
  std::vector<u32> words(std::size_t{RootTable::kLeadingWords} * modulus);
  for (u32 j = 0; j < 32 * RootTable::kLeadingWords; ++j) {
    const std::uint8_t* allowed = verdicts.on(j);
    for (u32 p = 0; p < modulus; ++p) words[j / 32 * modulus + p] |= u32{allowed[p]} << j % 32;
  }
  return {verdicts.modulus(), std::move(words)};
}

// Eight terms at a time make a byte of every row.
void fill_rows(const RootTable::Verdicts& verdicts, std::span<const u32, kStripeBits> terms, RootTable::Row* rows) {
  const u32 modulus = verdicts.modulus().value();
  for (u32 byte = 0; byte < kStripeBytes; ++byte) {
    std::array<std::uint8_t, Characters::kLargestGroup> column{};
    for (u32 bit = 8; bit-- > 0;) {
      const std::uint8_t* allowed = verdicts.on(terms[8 * byte + bit]);
      for (u32 p = 0; p < modulus; ++p) column[p] = static_cast<std::uint8_t>(2 * column[p] + allowed[p]);
    }
    for (u32 p = 0; p < modulus; ++p) rows[p].bytes[byte] = column[p];
  }
}

}  // namespace

RootTable::Verdicts::Verdicts(const Characters::Group& group)
    : modulus_(group.modulus), allowed_(std::size_t{2} * modulus_.value() * modulus_.value()) {
  const u32 modulus = modulus_.value();
  // A candidate that shares a prime with a base gets signs that no others equal.
  constexpr Signs kNoUnit = ~Signs{0};
  std::vector<Signs> signs(modulus);
  for (u32 x = 0; x < modulus; ++x) signs[x] = std::gcd(x, modulus) == 1 ? group.signs[x] & group.contained : kNoUnit;
  for (u32 p = 1; p < modulus; ++p) {
    for (u32 j = 0; j < 2 * modulus && signs[p] != kNoUnit; ++j) {
      allowed_[j * modulus + p] = signs[modulus_.of_short(1 + j * (p - 1))] == (j % 2 == 1 ? signs[p] : 0) ? 1 : 0;
    }
  }
}

RootTable::RootTable(const Characters& characters) : class_modulus_(class_group(characters).modulus) {
  for (const Characters::Group& group : characters.groups()) {
    if (is_tabled(group)) leading_words_.push_back(leading_words_of(Verdicts(group)));
  }
  for (const Characters::Prime& prime : characters.primes()) {
    const Characters::Group group = characters.group_mod(prime.patterns.prime());
    if (is_tabled(group) && class_modulus_.value() % prime.patterns.prime() != 0) other_primes_.emplace_back(group);
  }

  const Verdicts verdicts(class_group(characters));
  // This modulus is even, and so a period of the terms that it allows.
  const u32 period = class_modulus_.value();
  classes_.resize(period);
  for (u32 p = 0; p < period; ++p) {
    for (u32 j = kFirstTerm; j < kFirstTerm + period; ++j) {
      if (verdicts.on(j)[p] != 0) classes_[p].first_period.push_back(j);
    }
    classes_[p].pages = std::vector<LazyPage>(count_below(p, kMostTerms) / kStripeBits + 1);
  }
}

u32 RootTable::count_below(u32 pivot_class, u32 term) const {
  assert(term <= kMostTerms);
  const std::vector<u32>& allowed = classes_[pivot_class].first_period;
  const u32 period = class_modulus_.value();
  const u32 periods = (std::max(term, kFirstTerm) - kFirstTerm) / period;
  const auto in_last_period = std::ranges::lower_bound(allowed, term - periods * period) - allowed.begin();
  return periods * static_cast<u32>(allowed.size()) + static_cast<u32>(in_last_period);
}

const RootTable::Page& RootTable::page(u32 pivot_class, u32 index) {
  LazyPage& lazy = classes_[pivot_class].pages[index];
  std::call_once(lazy.made, [&] { lazy.page = make_page(classes_[pivot_class], index); });
  return *lazy.page;
}

std::unique_ptr<RootTable::Page> RootTable::make_page(const Class& pivot_class, u32 index) const {
  auto page = std::make_unique<Page>();
  const auto per_period = static_cast<u32>(pivot_class.first_period.size());
  for (u32 bit = 0; bit < kStripeBits; ++bit) {
    const u32 place = index * kStripeBits + bit;
    page->terms[bit] = place / per_period * class_modulus_.value() + pivot_class.first_period[place % per_period];
  }
  std::size_t row_count = 0;
  for (const Verdicts& prime : other_primes_) row_count += prime.modulus().value();
  page->rows.resize(row_count);
  Row* rows = page->rows.data();
  for (const Verdicts& prime : other_primes_) {
    fill_rows(prime, page->terms, rows);
    rows += prime.modulus().value();
  }
  return page;
}

void RootTable::list_patterns(const Page& page, u64 first_pivot, std::vector<Pattern>& patterns) const {
  patterns.clear();
  const Row* rows = page.rows.data();
  for (const Verdicts& prime : other_primes_) {
    const SmallModulus& modulus = prime.modulus();
    patterns.push_back({reinterpret_cast<const std::uint8_t*>(rows), modulus.fraction(modulus.of(first_pivot)),
                        modulus.fraction(2), modulus.value() * kStripeBytes});
    rows += modulus.value();
  }
}

RootWalker::RootWalker(Context& context, CandidateTester& tester, const StopFlag& stop)
    : context_(context), tester_(tester), stop_(stop), sieve_(bit_sieve_for(context.kernel)), filter_(context.kernel) {}

void RootWalker::walk(Goal goal, const PrimeBlock& block, u32 terms) {
  assert(block.primes.front() > 2 && terms <= RootTable::kMostTerms);
  // Term j gives an n of at most j·p².
  const u64 largest = block.primes.back();
  const u32 first_term = std::max(static_cast<u32>(context_.job.range.from / largest / largest), RootTable::kFirstTerm);
  if (first_term >= terms) return;
  if (terms <= 32 * RootTable::kLeadingWords) {
    for (u32 word = first_term / 32; 32 * word < terms; ++word) walk_word(goal, block, word, terms);
    return;
  }
  sort_by_class(block);
  for (u32 pivot_class = 0; pivot_class < by_class_.size(); ++pivot_class) {
    if (!by_class_[pivot_class].empty()) walk_pages(goal, block.primes.front(), pivot_class, first_term, terms);
  }
}

void RootWalker::walk_word(Goal goal, const PrimeBlock& block, u32 word, u32 terms) {
  const u32 below_terms = ~u32{0} >> (32 - std::min(terms - 32 * word, 32U));
  filter_.start(block, below_terms & (~u32{0} << (word == 0 ? RootTable::kFirstTerm : 0)));
  for (const auto& [modulus, words] : context_.root_table().leading_words()) {
    filter_.apply(modulus, &words[std::size_t{word} * modulus.value()]);
  }
  for (std::size_t i = 0; i < filter_.size(); ++i) {
    const u64 pivot = filter_.prime(i);
    for (u32 bits = filter_.bits(i); bits != 0; bits &= bits - 1) {
      const u32 j = 32 * word + static_cast<u32>(std::countr_zero(bits));
      tester_.test(goal, pivot, 1 + u128{j} * (pivot - 1));
    }
  }
}

void RootWalker::sort_by_class(const PrimeBlock& block) {
  const SmallModulus modulus = context_.root_table().class_modulus();
  by_class_.resize(modulus.value());
  for (std::vector<Stripe>& stripes : by_class_) stripes.clear();
  const u32 origin = modulus.of(block.primes.front());
  for (const u32 offset : block.offsets)
    by_class_[modulus.of_short(origin + 2 * offset)].push_back({offset, kStripeBits});
}

void RootWalker::walk_pages(Goal goal, u64 first_pivot, u32 pivot_class, u32 first_term, u32 terms) {
  RootTable& table = context_.root_table();
  std::span<Stripe> stripes = by_class_[pivot_class];
  const u32 count = table.count_below(pivot_class, terms);
  for (u32 index = table.count_below(pivot_class, first_term) / kStripeBits; index * kStripeBits < count; ++index) {
    throw_if_stopped(stop_);
    const RootTable::Page& page = table.page(pivot_class, index);
    const auto reaches_page = [&](Stripe stripe) {
      const u64 pivot = first_pivot + 2 * u64{stripe.key};
      return pivot * (1 + u128{page.terms.front()} * (pivot - 1)) <= context_.job.range.to;
    };
    stripes = {stripes.begin(), std::ranges::partition_point(stripes, reaches_page)};
    if (const u32 bits = count - index * kStripeBits; bits < kStripeBits) {
      for (Stripe& stripe : stripes) stripe.bits = bits;
    }
    // The rows are read at random, and nearly all of them. In order, they reach the cache far sooner.
    for (const RootTable::Row& row : page.rows) {
      __builtin_prefetch(&row.bytes.front());
      __builtin_prefetch(&row.bytes.back());
    }
    table.list_patterns(page, first_pivot, patterns_);
    for (std::span<const Stripe> left = stripes; !left.empty();) {
      for (const u32 place : sieve_({patterns_, {}}, left, {kStripeBits, 1}, room_)) {
        const u64 pivot = first_pivot + 2 * u64{place / kStripeBits};
        tester_.test(goal, pivot, 1 + u128{page.terms[place % kStripeBits]} * (pivot - 1));
      }
    }
  }
}

}  // namespace psphunt::construct
