// The report on a store, and its plots. Each function gives HTML.
#pragma once

#include <string>

#include "store/reader.hpp"

namespace psphunt::html {

std::string store_page(const StoreReader& store);

// How many pass each test up to each bound. The store must have a record.
std::string growth_plot(const StoreReader& store);

// How many are left after each further prime base. The store must have a record.
std::string survival_plot(const StoreReader& store);

// When each rank was busy. The ledger must have a finished unit.
std::string work_plot(const Ledger& ledger);

}  // namespace psphunt::html
