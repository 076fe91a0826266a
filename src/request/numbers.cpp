// Numbers as people write them, evaluated exactly.
#include <fmt/format.h>

#include <cctype>

#include "arith/big.hpp"
#include "request/text.hpp"
#include "request/values.hpp"

namespace psphunt::request {
namespace {

// Evaluates in exact fractions, so that 2.5*10^9 is an integer:
//   sum = product {(+|-) product}     product = factor {(*|/) factor}
//   factor = (+|-) factor | atom [(^|**) factor]     atom = ( sum ) | literal
class Expression {
 public:
  explicit Expression(std::string_view typed) : typed_(typed), text_(lower_case(without_typography(typed))) {}

  mpq_class value() {
    mpq_class result = sum();
    if (at_ < text_.size()) refuse_here();
    return result;
  }

 private:
  // With the limit on the size of each step, this bounds the time and the depth of the recursion.
  static constexpr int kMaxOperators = 200;

  [[noreturn]] void refuse(std::string_view why) const {
    throw InputError(fmt::format("{} {}", in_quotes(typed_), why));
  }
  [[noreturn]] void refuse_here() const {
    if (at_ == text_.size()) refuse("is not a number: a value is missing");
    refuse(fmt::format("is not a number: {} is unexpected", in_quotes(text_.substr(at_, 1))));
  }
  [[noreturn]] void refuse_size() const { refuse(fmt::format("is too large: the limit is {} digits", kMaxDigits)); }

  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  bool take(std::string_view sign) {
    while (is_blank(peek())) ++at_;
    if (text_.compare(at_, sign.size(), sign) != 0) return false;
    if (++operators_ > kMaxOperators) refuse(fmt::format("has more than {} operators", kMaxOperators));
    at_ += sign.size();
    return true;
  }

  static mpz_class raised(const mpz_class& base, u64 exponent) {
    mpz_class power;
    mpz_pow_ui(power.get_mpz_t(), base.get_mpz_t(), exponent);
    return power;
  }

  [[nodiscard]] mpq_class bounded(mpq_class x) const {
    for (const mpz_class* part : {&x.get_num(), &x.get_den()}) {
      // GMP's count of digits may be one too high.
      if (mpz_sizeinbase(part->get_mpz_t(), 10) > kMaxDigits && abs(*part) >= raised(10, kMaxDigits)) refuse_size();
    }
    return x;
  }

  [[nodiscard]] mpq_class quotient(const mpq_class& x, const mpq_class& y) const {
    if (y == 0) refuse("divides by zero");
    return bounded(x / y);
  }

  [[nodiscard]] mpq_class power(const mpq_class& base, const mpq_class& exponent) const {
    if (exponent.get_den() != 1) refuse("has an exponent that is not an integer");
    constexpr std::size_t kMaxBits = 4 * kMaxDigits;
    const mpz_class times = abs(exponent.get_num());
    const std::size_t bits = std::max(mpz_sizeinbase(base.get_num_mpz_t(), 2), mpz_sizeinbase(base.get_den_mpz_t(), 2));
    if (times > kMaxBits || (bits - 1) * times.get_ui() > kMaxBits) refuse_size();
    const mpq_class result(raised(base.get_num(), times.get_ui()), raised(base.get_den(), times.get_ui()));
    return exponent < 0 ? quotient(1, result) : bounded(result);
  }

  mpq_class sum() {
    for (mpq_class x = product();;) {
      if (take("+")) {
        x = bounded(x + product());
      } else if (take("-")) {
        x = bounded(x - product());
      } else {
        return x;
      }
    }
  }

  mpq_class product() {
    for (mpq_class x = factor();;) {
      if (take("*")) {
        x = bounded(x * factor());
      } else if (take("/")) {
        x = quotient(x, factor());
      } else {
        return x;
      }
    }
  }

  mpq_class factor() {
    if (take("-")) return -factor();
    if (take("+")) return factor();
    mpq_class x = atom();
    return take("^") || take("**") ? power(x, factor()) : x;
  }

  mpq_class atom() {
    if (!take("(")) return peek() == '0' && peek(1) == 'x' ? hexadecimal() : decimal();
    mpq_class x = sum();
    if (!take(")")) refuse("is not a number: a ')' is missing");
    return x;
  }

  mpq_class hexadecimal() {
    std::string digits;
    for (at_ += 2; std::isxdigit(static_cast<unsigned char>(peek())) != 0 || peek() == '_'; ++at_) {
      if (peek() != '_') digits += peek();
    }
    if (digits.empty()) refuse_here();
    return bounded(mpz_class(digits, 16));
  }

  std::string digit_run() {
    std::string digits;
    while (is_digit(peek())) {
      digits += text_[at_++];
      if ((peek() == '_' || peek() == '\'') && is_digit(peek(1))) ++at_;
    }
    return digits;
  }

  // Commas and spaces count only between groups of three: 1,5 may be a decimal comma, or a list.
  std::string grouped_digits() {
    std::string digits = digit_run();
    const char separator = peek();
    if (digits.empty() || (separator != ',' && separator != ' ')) return digits;
    const bool can_lead = digits.size() <= 3 && digits.front() != '0';
    while (peek() == separator && is_digit(peek(1))) {
      ++at_;
      const std::string group = digit_run();
      if (!can_lead || group.size() != 3) refuse("is not one number: its digits are not in groups of three");
      digits += group;
    }
    return digits;
  }

  mpq_class decimal() {
    const std::string whole = grouped_digits();
    std::string fraction;
    if (peek() == '.' && is_digit(peek(1))) {
      ++at_;
      fraction = digit_run();
    }
    if (whole.empty() && fraction.empty()) refuse_here();
    if (whole.size() + fraction.size() > kMaxDigits) refuse_size();
    if (fraction == "000" && whole.size() <= 3 && peek() != 'e') {
      refuse(fmt::format("is ambiguous: write {0} or {0}000", whole));
    }
    const mpz_class exponent = decimal_exponent() - fraction.size();
    return bounded(mpz_class(whole + fraction, 10) * power(10, exponent));
  }

  mpz_class decimal_exponent() {
    if (peek() != 'e') return 0;
    ++at_;
    const bool negative = peek() == '-';
    if (negative || peek() == '+') ++at_;
    const std::string digits = digit_run();
    if (digits.empty()) refuse_here();
    return mpz_class(digits, 10) * (negative ? -1 : 1);
  }

  std::string_view typed_;
  std::string text_;
  std::size_t at_ = 0;
  int operators_ = 0;
};

u128 parse_below_power_of_two(std::string_view text, unsigned bits) {
  const mpz_class n = parse_natural(text);
  if (bit_length(n) > bits) {
    throw InputError(fmt::format("{} is too large: it must be below 2^{}", in_quotes(text), bits));
  }
  return to_u128(n);
}

}  // namespace

mpz_class parse_integer(std::string_view text) {
  const mpq_class x = Expression(text).value();
  if (x.get_den() != 1) throw InputError(in_quotes(text) + " is not an integer");
  return x.get_num();
}

i64 parse_i64(std::string_view text) {
  const mpz_class n = parse_integer(text);
  if (!n.fits_slong_p()) throw InputError(fmt::format("{} is too large", in_quotes(text)));
  return n.get_si();
}

mpz_class parse_natural(std::string_view text) {
  mpz_class n = parse_integer(text);
  if (n < 0) throw InputError(fmt::format("{} is negative", in_quotes(text)));
  return n;
}

u128 parse_u128(std::string_view text) { return parse_below_power_of_two(text, 128); }

u64 parse_u64(std::string_view text) { return low_word(parse_below_power_of_two(text, 64)); }

double parse_real(std::string_view text) {
  const mpq_class x = Expression(text).value();
  if (abs(x) > 1e300) throw InputError(fmt::format("{} is too large", in_quotes(text)));
  return x.get_d();
}

}  // namespace psphunt::request
