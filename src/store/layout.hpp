// Where a ledger and its criterion lie in a store; docs/store.md describes both.
#pragma once

#include "criteria/names.hpp"
#include "model/ledger.hpp"
#include "store/errors.hpp"
#include "store/h5/group.hpp"

namespace psphunt {

// A file, and the ledger in it; or two nulls.
struct SavedLedger {
  const h5::Group* root = nullptr;
  const Ledger* ledger = nullptr;
};

// The entries must be in the order of their ids. Those that `earlier` has too are copied from it, which is far cheaper.
void write_ledger(const h5::Group& root, const Ledger& ledger, SavedLedger earlier);
// Checks the ledger as check_ledger() does.
Ledger read_ledger(const h5::Group& root);

// Throws DamagedStore unless the ledger keeps the promises of its type. Whether it is true is an audit's question.
void check_ledger(const Ledger& ledger);

void write_question(const h5::Group& root, const Criterion& criterion, Keep keep);
// Throws InputError for a test or a condition that only a later psphunt knows. To pass over one would take the records
// for the answer to a wider question.
Criterion read_question(const h5::Group& root);
Keep read_keep(const h5::Group& root);

// For an enumeration with the values from 0 to `last`.
template <class Enum>
Enum choice_named(std::string_view name, Enum last = Enum{1}) {
  Enum choice = last;
  while (choice != Enum{0} && name != name_of(choice)) choice = static_cast<Enum>(static_cast<int>(choice) - 1);
  require_sound(name == name_of(choice), "it names an unknown engine or rule");
  return choice;
}

}  // namespace psphunt
