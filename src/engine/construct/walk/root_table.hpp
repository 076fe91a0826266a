// F3 for the many pivots near √B, by table. If λ(p) = p − 1, the candidates are c = 1 + j·(p − 1), and F3 asks that
// (a/c) be (a/p) for odd j and +1 for even j. Then c is p or 1 mod 4 likewise, so the sign of reciprocity drops out,
// and the allowed j depend on p mod a's squarefree part alone (times 4 if that is even).
//
// A long root is looked up by its class: p mod 8 and the least primes. The pages of a class list only the j that those
// allow, about a quarter, and hold each other prime's verdicts on them: one row for each residue of p.
// A root thus costs one row of each prime for every 4,000 terms or so, and needs no set-up.
#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <vector>

#include "engine/construct/facts/characters.hpp"
#include "engine/construct/orders/order_finder.hpp"
#include "engine/construct/walk/candidate_tester.hpp"

namespace psphunt::construct {

class RootTable {
 public:
  // Terms 0 and 1 are no candidates of a plain pivot (docs/method.md, "The root table").
  static constexpr u32 kFirstTerm = 2;
  // Longer walks repay a wheel.
  static constexpr u32 kMostTerms = 64 * kStripeBits;
  // Shorter roots need no pages.
  static constexpr u32 kLeadingWords = 6;
  // Of all the pages, with some fourteen bases.
  static constexpr double kBytesPerTerm = 350;

  explicit RootTable(const Characters& characters);

  // The j that the bases of one group allow.
  class Verdicts {
   public:
    explicit Verdicts(const Characters::Group& group);

    [[nodiscard]] const SmallModulus& modulus() const { return modulus_; }
    // 1 or 0 for each residue of p.
    [[nodiscard]] const std::uint8_t* on(u32 term) const {
      return &allowed_[std::size_t{2 * modulus_.of_short(term / 2) + term % 2} * modulus_.value()];
    }

   private:
    SmallModulus modulus_;
    std::vector<std::uint8_t> allowed_;  // by j mod twice the modulus, and then by residue
  };

  // The verdicts on the least j, as bits.
  struct LeadingWords {
    SmallModulus modulus;
    std::vector<u32> words;  // by word and then by residue
  };

  struct alignas(64) Row {
    std::array<std::uint8_t, kStripeBytes> bytes;
  };

  struct Page {
    std::array<u32, kStripeBits> terms;  // ascending; bit b of a row stands for terms[b]
    std::vector<Row> rows;               // by prime and then by residue
  };

  [[nodiscard]] const std::vector<LeadingWords>& leading_words() const { return leading_words_; }
  [[nodiscard]] const SmallModulus& class_modulus() const { return class_modulus_; }

  // How many of the terms that the pages of a class list are below this one, which is at most kMostTerms.
  [[nodiscard]] u32 count_below(u32 pivot_class, u32 term) const;
  // A page is made when first asked for, by any thread.
  const Page& page(u32 pivot_class, u32 index);
  // In these patterns, the stripe with the key x is the row of p = first_pivot + 2x.
  void list_patterns(const Page& page, u64 first_pivot, std::vector<Pattern>& patterns) const;

 private:
  struct LazyPage {
    std::once_flag made;
    std::unique_ptr<Page> page;
  };

  struct Class {
    std::vector<u32> first_period;  // the allowed terms from kFirstTerm on, over one period
    std::vector<LazyPage> pages;
  };

  [[nodiscard]] std::unique_ptr<Page> make_page(const Class& pivot_class, u32 index) const;

  std::vector<LeadingWords> leading_words_;
  SmallModulus class_modulus_;
  std::vector<Verdicts> other_primes_;  // singly, so that a page fits the first-level cache
  std::vector<Class> classes_;
};

class Context;

// Walks the roots of a block's pivots by the root table, with next to no set-up for each. That is all of the walk for a
// plain pivot.
class RootWalker {
 public:
  RootWalker(Context& context, CandidateTester& tester, const StopFlag& stop);

  // No pivot of the block has a candidate j of `terms` or more.
  void walk(Goal goal, const PrimeBlock& block, u32 terms);

 private:
  void walk_word(Goal goal, const PrimeBlock& block, u32 word, u32 terms);
  void sort_by_class(const PrimeBlock& block);
  void walk_pages(Goal goal, u64 first_pivot, u32 pivot_class, u32 first_term, u32 terms);

  Context& context_;
  CandidateTester& tester_;
  const StopFlag& stop_;
  BitSieve sieve_;
  BlockFilter filter_;
  std::vector<std::vector<Stripe>> by_class_;  // a stripe for each pivot, whose key is its offset
  std::vector<Pattern> patterns_;
  SieveRoom room_;
};

}  // namespace psphunt::construct
