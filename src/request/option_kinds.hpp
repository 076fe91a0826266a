// What the declaration of an option is made of: the places that can take one, and the kinds of value.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "request/values.hpp"

namespace psphunt {

enum class ListFormat : std::uint8_t;

namespace request {

enum class Reading : std::uint8_t;

// A set of places, with a bit for each.
using Places = u32;

namespace place {

enum : Places {
  // The commands.
  kSearch = 1U << 0,
  kVerify = 1U << 1,
  kDesign = 1U << 2,
  kFirst = 1U << 3,
  kPlan = 1U << 4,
  kTrace = 1U << 5,
  kQuery = 1U << 6,
  kInfo = 1U << 7,
  kAudit = 1U << 8,
  kMerge = 1U << 9,
  kCompare = 1U << 10,
  kReport = 1U << 11,
  kCheck = 1U << 12,
  kCraft = 1U << 13,
  // A routine file before its first rung, one of its rungs, and the text of --complete-for.
  kRoutine = 1U << 29,
  kRung = 1U << 30,
  kStatement = 1U << 31,

  kSearching = kSearch | kVerify | kFirst | kPlan | kTrace,
  kTesting = kSearching | kQuery | kCompare | kCheck | kCraft,
  kOnTeam = (kSearching & ~kTrace) | kDesign | kAudit | kCompare | kCraft,
};

}  // namespace place

enum Trait : unsigned { kRequired = 1, kRepeated = 2, kNotInFiles = 4, kNotInPython = 8 };

// How some places take an option.
struct Use {
  Places places = 0;
  std::string_view help = {};
  unsigned traits = 0;

  [[nodiscard]] bool is(Trait trait) const { return (traits & trait) != 0; }
  [[nodiscard]] bool is_shown() const { return !help.empty(); }
};

// What a value may look like in a job file and in Python, besides text.
enum class Shape : std::uint8_t { on_off, number, numbers, interval, time, share, path, word, text, table };

struct AnyOption {
  // Enters the option in all_options().
  AnyOption(std::string_view the_name, std::string_view the_value_name, Shape the_shape, std::vector<Use> the_uses,
            std::vector<std::string_view> the_words);
  AnyOption(const AnyOption&) = delete;
  AnyOption& operator=(const AnyOption&) = delete;

  // Null if the place does not take it.
  [[nodiscard]] const Use* use_in(Places place) const;
  [[nodiscard]] bool is_operand() const { return !is_lower_case(name.front()); }
  // As the command line spells it: "--to", or "STORE" for an operand.
  [[nodiscard]] std::string flag() const { return (is_operand() ? "" : "--") + std::string(name); }

  std::string_view name;
  std::string_view value_name;  // "B", for the help; empty for a switch and for an operand
  Shape shape;
  std::vector<Use> uses;
  std::vector<std::string_view> words;  // all that a Word may be, or some to offer for another kind
};

template <class Kind>
struct Option : AnyOption {
  Option(std::string_view the_name, std::string_view the_value_name, std::vector<Use> the_uses,
         std::vector<std::string_view> the_words = {})
      : AnyOption(the_name, the_value_name, Kind::kShape, std::move(the_uses), std::move(the_words)) {}
};

namespace kind {

// In place of a help: the option is shown nowhere, and the task says why it cannot have it.
inline constexpr std::string_view kOnlyToBeRefused;

template <Shape kTheShape, auto kParse>
struct Parsed {
  static constexpr Shape kShape = kTheShape;
  static auto read(std::string_view text, const AnyOption& /*option*/) { return kParse(text); }
};

// One of the option's words, which stand for the values from 0 up.
template <class Value>
struct Word {
  static constexpr Shape kShape = Shape::word;
  static Value read(std::string_view text, const AnyOption& option) {
    return static_cast<Value>(word_index(text, option.words));
  }
};

using Switch = Parsed<Shape::on_off, parse_switch>;
using Text = Parsed<Shape::text, parse_text>;
using Path = Parsed<Shape::path, parse_path>;
using Count = Parsed<Shape::number, parse_u64>;
using Number = Parsed<Shape::number, parse_u128>;
using Natural = Parsed<Shape::number, parse_natural>;
using StrictBound = Parsed<Shape::number, parse_last_below>;
using FactorCounts = Parsed<Shape::interval, parse_factor_counts>;
using Time = Parsed<Shape::time, parse_duration>;
using Percentage = Parsed<Shape::share, parse_percentage>;
using Share = Parsed<Shape::text, parse_shard>;
using Bases = Parsed<Shape::numbers, parse_bases>;
using BasesOrPrimes = Parsed<Shape::numbers, parse_bases_or_primes>;
using TestName = Parsed<Shape::text, parse_test>;
using TestNames = Parsed<Shape::text, parse_tests>;
using Sequence = Parsed<Shape::numbers, parse_sequence>;
using Symbol = Parsed<Shape::number, parse_symbol>;
using Table = Parsed<Shape::table, parse_path>;  // the name of a file, unless it is an array

}  // namespace kind

// In the order of their declarations.
const std::vector<const AnyOption*>& all_options();

struct Command {
  // Its options, with its uses of them.
  [[nodiscard]] std::vector<std::pair<const AnyOption*, const Use*>> options() const;

  Places place = 0;
  std::string_view name;
  std::string_view summary;
  std::vector<std::string_view> examples;
};

// In the order of --help.
const std::vector<Command>& all_commands();

}  // namespace request
}  // namespace psphunt
