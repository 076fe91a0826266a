// The page on a store, and the sections of pages that have source files of their own. Each function gives HTML.
#pragma once

#include <string>
#include <vector>

#include "store/reader.hpp"
#include "tasks/compare.hpp"

namespace psphunt::html {

std::string store_page(const StoreReader& store);

// How many pass each test up to each bound. The store must have a record.
std::string growth_plot(const StoreReader& store);

// How many are left after each further prime base. The store must have a record.
std::string survival_plot(const StoreReader& store);

// When each rank was busy. The ledger must have a finished unit.
std::string work_plot(const Ledger& ledger);

// Defines these tests, the halves of those that are joined, and the Carmichael numbers.
std::string definitions_section(const std::vector<ComparedTest>& tests);

}  // namespace psphunt::html
