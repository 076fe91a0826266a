#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

#include "psphunt/types.hpp"

namespace psphunt {
namespace {

// The proper names come first, in the order of the enumeration.
constexpr std::array<std::pair<std::string_view, Test>, 7> kTestNames = {{{"fermat", Test::fermat},
                                                                          {"euler", Test::euler},
                                                                          {"euler-jacobi", Test::euler_jacobi},
                                                                          {"strong", Test::strong},
                                                                          {"carmichael", Test::carmichael},
                                                                          {"solovay-strassen", Test::euler_jacobi},
                                                                          {"miller-rabin", Test::strong}}};

}  // namespace

std::string_view name_of(Test test) { return kTestNames.at(static_cast<std::size_t>(test)).first; }

std::optional<Test> test_named(std::string_view name) {
  const auto same_letter = [](unsigned char typed, char proper) { return std::tolower(typed) == proper; };
  for (const auto& [known, test] : kTestNames) {
    if (std::equal(name.begin(), name.end(), known.begin(), known.end(), same_letter)) return test;
  }
  return std::nullopt;
}

}  // namespace psphunt
