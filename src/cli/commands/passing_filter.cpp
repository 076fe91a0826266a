// Batches for the numbers below 2^128, and one at a time for the larger.
#include "cli/commands/passing_filter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "arith/big.hpp"
#include "cli/terminal.hpp"
#include "criteria/batch_tests.hpp"
#include "criteria/names.hpp"
#include "criteria/plain_tests.hpp"
#include "primality/composites.hpp"
#include "primality/confirm.hpp"
#include "primality/flint.hpp"
#include "report/dossier/dossier_forms.hpp"
#include "report/output_file.hpp"

namespace psphunt::cli {
namespace {

// It spares most other numbers a factorisation.
bool may_be_carmichael(const mpz_class& n) {
  return std::ranges::all_of(first_primes(5), [&](u64 base) { return power_mod(base, n, n) == base; });
}

}  // namespace

void PassingFilter::add(const request::ListedNumber& number) {
  // The numbers of one row of a routine's table are tested together.
  const std::size_t batch_size = routine_ ? 1 << 20 : 4096;
  if (const u128* n = std::get_if<u128>(&number)) {
    batch_.push_back(*n);
    if (batch_.size() == batch_size) flush();
  } else if (routine_) {
    report_unanswered(number, *routine_);
  } else if (const auto& large = std::get<mpz_class>(number); is_large_pseudoprime(large)) {
    flush();
    write_results(large.get_str() + '\n');
  }
}

void PassingFilter::keep_pseudoprimes() {
  const Criterion& criterion = inquiry_.criterion;
  const bool seeks_carmichael = criterion.test == Test::carmichael;
  if (seeks_carmichael) keep_passing(batch_, Test::fermat, {2});
  if (has_bases(criterion.test)) keep_passing(batch_, criterion.test, criterion.bases, criterion.zero_base);
  keep_composites(batch_);
  const std::optional<LucasCriterion>& lucas = criterion.lucas;
  std::erase_if(batch_, [&](u128 n) {
    return (seeks_carmichael && !confirm(criterion, n)) ||
           (lucas && (lucas_tests_passed_in_words(lucas->parameters, n) & bit_of(lucas->test)) == 0);
  });
}

void PassingFilter::report_unanswered(const request::ListedNumber& number, const Routine& routine) {
  constexpr u64 kMostNamed = 3;
  if (++undecided_ > kMostNamed) return;
  const mpz_class n = request::value_of(number);
  notice(fmt::format("the routine has no answer for {}: {}", abbreviated(n), answer_of(routine, n).reason));
}

void PassingFilter::flush() {
  if (routine_) {
    for (const u128 n : keep_composites_called_prime(batch_, *routine_)) report_unanswered(n, *routine_);
  } else {
    keep_pseudoprimes();
  }
  std::string lines;
  for (const u128 n : batch_) {
    if (high_word(n) == 0) {
      const fmt::format_int digits(low_word(n));
      lines.append(digits.data(), digits.size());
    } else {
      lines += to_string(n);
    }
    lines += '\n';
  }
  batch_.clear();
  write_results(lines);
}

bool PassingFilter::is_large_pseudoprime(const mpz_class& n) {
  const Criterion& criterion = inquiry_.criterion;
  const bool seeks_carmichael = criterion.test == Test::carmichael;
  // Below this size a power costs less than the trial division.
  constexpr double kBitsWorthTrialDivision = 2000;
  if (bits_in(n) > kBitsWorthTrialDivision &&
      small_witness(n, seeks_carmichael ? Criterion{Test::strong, {2}} : criterion)) {
    return false;
  }
  if (seeks_carmichael ? !may_be_carmichael(n) : !passes_bases(criterion.test, n, criterion.bases)) return false;
  if (criterion.lucas && !passes_lucas(*criterion.lucas, n)) return false;
  if (flint::passes_baillie_psw(n)) {
    ++probable_primes_;
    return false;
  }
  if (!seeks_carmichael) return true;
  const std::optional<bool> is_carmichael = examine(n, inquiry_).carmichael;
  if (!is_carmichael) {
    ++undecided_;
    notice(abbreviated(n) + " is left out undecided: its factors need a longer --time-limit");
  }
  return is_carmichael.value_or(false);
}

}  // namespace psphunt::cli
