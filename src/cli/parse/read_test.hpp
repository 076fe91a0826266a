// --test, and the options of a Lucas test. Every function throws InputError.
#pragma once

#include "cli/parse/settings.hpp"
#include "criteria/names.hpp"
#include "criteria/test_kinds.hpp"

namespace psphunt::cli {

// A value of --test.
struct NamedTest {
  std::string name = "strong";  // in its one spelling
  WholeTest whole = {};
  // What a short name fixes: baillie-psw its bases, and fibonacci its sequence.
  std::vector<u64> bases = {};
  bool is_fibonacci = false;

  [[nodiscard]] bool needs_bases() const { return has_bases(whole.test) && bases.empty(); }
};

Option test_option();
NamedTest parse_test(std::string_view text, std::string_view what);
// The strong test, if there is no --test.
NamedTest read_test(const Settings& settings);

// --lucas, --jacobi and --zero-symbol.
std::vector<Option> lucas_options();
// For where there is no Lucas test: it throws if one of them was given.
void refuse_lucas_settings(const Settings& settings);

// The Lucas half of the test, if it has one. Without --lucas it has the `stored` parameters if its name allows them,
// and else its usual ones.
std::optional<LucasCriterion> read_lucas(const NamedTest& test, const Settings& settings,
                                         const std::optional<LucasParameters>& stored = std::nullopt);

// Takes out of a job file what a flag has made pointless, such as its bases where the flag names a test without any.
void drop_overridden_test_settings(const Settings& flags, Settings& file);

}  // namespace psphunt::cli
