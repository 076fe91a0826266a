// Reads the text of a hash into steps, by recursive descent: assignments and a last expression, parted by semicolons.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <map>
#include <utility>

#include "criteria/base_table.hpp"

namespace psphunt {
namespace {

struct BinaryOperator {
  std::string_view sign;
  int precedence;
  HashStep::Operation operation;
  bool swaps = false;    // a > b is b < a
  bool negates = false;  // a != b is !(a == b)
};

// A sign stands before any shorter one with which it begins. || and && skip an operand, and so are choices.
constexpr std::array<BinaryOperator, 18> kBinaryOperators = {{
    {"||", 1, HashStep::Operation::choose, true},
    {"&&", 2, HashStep::Operation::choose},
    {"|", 3, HashStep::Operation::bit_or},
    {"^", 4, HashStep::Operation::bit_xor},
    {"&", 5, HashStep::Operation::bit_and},
    {"==", 6, HashStep::Operation::equal},
    {"!=", 6, HashStep::Operation::equal, false, true},
    {"<<", 8, HashStep::Operation::shift_left},
    {">>", 8, HashStep::Operation::shift_right},
    {"<=", 7, HashStep::Operation::less, true, true},
    {">=", 7, HashStep::Operation::less, false, true},
    {"<", 7, HashStep::Operation::less},
    {">", 7, HashStep::Operation::less, true},
    {"+", 9, HashStep::Operation::add},
    {"-", 9, HashStep::Operation::subtract},
    {"*", 10, HashStep::Operation::multiply},
    {"/", 10, HashStep::Operation::divide},
    {"%", 10, HashStep::Operation::remainder},
}};

bool may_precede_assignment(const BinaryOperator& binary) {
  using enum HashStep::Operation;
  return binary.operation != choose && binary.operation != less && binary.operation != equal;
}

// Each function that reads a value gives the step that computes it.
class HashParser {
 public:
  explicit HashParser(std::string_view text) : text_(text), rest_(text) {}

  std::vector<HashStep> parse() {
    constexpr std::size_t kMostCharacters = 4096;
    if (text_.size() > kMostCharacters) refuse(fmt::format("a hash has at most {} characters", kMostCharacters));
    u32 result = statement();
    while (take(";") && !ahead().empty()) result = statement();
    if (!ahead().empty()) refuse("an operator or a ; is missing");
    steps_.resize(result + 1);
    return std::move(steps_);
  }

 private:
  using Operation = HashStep::Operation;

  [[noreturn]] void refuse(std::string_view why) const {
    const std::size_t place = text_.size() - rest_.size() + 1;
    throw InputError(rest_.empty() ? fmt::format("{}, at the end", why)
                                   : fmt::format("{}, at character {}", why, place));
  }

  std::string_view ahead() {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r\n")));
    return rest_;
  }

  bool take(std::string_view sign) {
    if (!ahead().starts_with(sign)) return false;
    rest_.remove_prefix(sign.size());
    return true;
  }

  void expect(std::string_view sign) {
    if (!take(sign)) refuse(fmt::format("a {} is missing", sign));
  }

  // A name or a number.
  std::string_view word_ahead() {
    const std::string_view text = ahead();
    const auto is_in_word = [](unsigned char c) { return c < 128 && (std::isalnum(c) != 0 || c == '_'); };
    return {text.begin(), std::ranges::find_if_not(text, is_in_word)};
  }

  static bool is_number(std::string_view word) { return word.front() >= '0' && word.front() <= '9'; }

  const BinaryOperator* operator_ahead() {
    const auto* found =
        std::ranges::find_if(kBinaryOperators, [&](const auto& binary) { return ahead().starts_with(binary.sign); });
    return found == kBinaryOperators.end() ? nullptr : found;
  }

  u32 add(HashStep step) {
    if (steps_.size() == Hash::kMostSteps) refuse(fmt::format("a hash has at most {} steps", Hash::kMostSteps));
    steps_.push_back(step);
    return static_cast<u32>(steps_.size() - 1);
  }

  u32 constant(u64 value) { return add({.operation = Operation::constant, .constant = value}); }
  u32 negation(u32 value) { return add({Operation::equal, value, constant(0)}); }

  u32 apply(const BinaryOperator& binary, u32 left, u32 right) {
    if (binary.operation == Operation::choose) {
      const u32 truth = negation(negation(right));
      return binary.swaps ? add({Operation::choose, constant(1), truth, left})
                          : add({Operation::choose, truth, constant(0), left});
    }
    if (binary.swaps) std::swap(left, right);
    const u32 result = add({binary.operation, left, right});
    return binary.negates ? negation(result) : result;
  }

  u32 statement() {
    const std::string_view start = ahead();
    const std::string_view name = word_ahead();
    if (name.empty() || is_number(name)) return expression();
    take(name);
    const BinaryOperator* binary = operator_ahead();
    if (binary == nullptr && take("=")) {
      const u32 value = expression();
      return variables_[name] = value;
    }
    const bool is_compound =
        binary != nullptr && may_precede_assignment(*binary) && take(std::string(binary->sign) + "=");
    const std::string_view after_sign = std::exchange(rest_, start);
    if (!is_compound) return expression();
    const u32 before = variable(name);
    rest_ = after_sign;
    const u32 value = apply(*binary, before, expression());
    return variables_[name] = value;
  }

  // All recursion passes through here or through operand(), and both count it.
  struct Nesting {
    explicit Nesting(HashParser& owner) : parser(owner) {
      constexpr int kMostDepth = 100;
      if (++parser.depth_ > kMostDepth) parser.refuse("it is nested too deeply");
    }
    ~Nesting() { --parser.depth_; }
    HashParser& parser;
  };

  u32 expression() {
    const Nesting nesting(*this);
    const u32 condition = operations_from(1);
    if (!take("?")) return condition;
    const u32 yes = expression();
    expect(":");
    return add({Operation::choose, yes, expression(), condition});
  }

  u32 operations_from(int precedence) {
    u32 value = operand();
    for (const BinaryOperator* binary = operator_ahead(); binary != nullptr && binary->precedence >= precedence;
         binary = operator_ahead()) {
      refuse_increment();
      take(binary->sign);
      value = apply(*binary, value, operations_from(binary->precedence + 1));
    }
    return value;
  }

  // Else --n would pass for −(−n).
  void refuse_increment() {
    if (ahead().starts_with("++") || ahead().starts_with("--")) refuse("++ and -- are not supported");
  }

  u32 operand() {
    const Nesting nesting(*this);
    refuse_increment();
    if (take("+")) return operand();
    if (take("-")) return add({Operation::subtract, constant(0), operand()});
    if (take("~")) return add({Operation::bit_xor, operand(), constant(kMaxU64)});
    if (take("!")) return negation(operand());
    if (ahead().starts_with('(')) return bracketed();
    const std::string_view word = word_ahead();
    if (word.empty()) refuse("a number, a name or a ( is missing");
    const bool cuts = word == "u16" || word == "u32";
    const u32 value = cuts              ? constant(word == "u16" ? 0xffff : 0xffffffff)
                      : is_number(word) ? constant(literal(word))
                                        : variable(word);
    take(word);
    return cuts ? add({Operation::bit_and, bracketed(), value}) : value;
  }

  u32 bracketed() {
    expect("(");
    const u32 value = expression();
    expect(")");
    return value;
  }

  [[nodiscard]] u32 variable(std::string_view name) const {
    if (const auto found = variables_.find(name); found != variables_.end()) return found->second;
    const bool is_type = name.starts_with("uint") || name == "unsigned";
    refuse(is_type ? "there are no types or casts: every value has 64 bits, and u16() and u32() cut one short"
                   : fmt::format("{} has no value: the number is called n", name));
  }

  [[nodiscard]] u64 literal(std::string_view word) const {
    std::string_view digits = word.substr(0, word.find_last_not_of("uUlL") + 1);
    int radix = digits.starts_with('0') ? 8 : 10;
    if (digits.starts_with("0x") || digits.starts_with("0X")) radix = 16;
    if (digits.starts_with("0b") || digits.starts_with("0B")) radix = 2;
    if (radix == 16 || radix == 2) digits.remove_prefix(2);
    u64 value = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, radix);
    if (error != std::errc() || end != digits.end()) refuse(fmt::format("{} is no integer of C below 2^64", word));
    return value;
  }

  std::string_view text_;
  std::string_view rest_;
  std::vector<HashStep> steps_ = {{Operation::number}};
  std::map<std::string_view, u32> variables_ = {{"n", 0}};
  int depth_ = 0;
};

}  // namespace

Hash::Hash(std::string_view text) : steps_(HashParser(text).parse()) {}

}  // namespace psphunt
