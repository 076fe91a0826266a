#include "psphunt/store.hpp"

#include "library/requests.hpp"
#include "store/coverage.hpp"
#include "store/reader.hpp"

namespace psphunt {
namespace {

void require_coverage(const Store& store, Range range, Store::Partial partial) {
  const std::vector<Range> gaps = store.gaps(range);
  if (gaps.empty() || partial == Store::Partial::accept) return;
  throw IncompleteStore("the store does not cover " + to_string(gaps[0].from) + " to " + to_string(gaps[0].to));
}

}  // namespace

struct Store::Contents {
  StoreReader reader;
};

Store::Store(const std::filesystem::path& path) : contents_(std::make_shared<Contents>(Contents{StoreReader(path)})) {}

const Criterion& Store::criterion() const { return criterion_of(contents_->reader.ledger()); }

Range Store::range() const { return range_of(contents_->reader.ledger()); }

std::vector<Range> Store::gaps(Range range) const {
  return gaps_in(contents_->reader.ledger(), library::checked(range));
}

u64 Store::count(Range range, Partial partial) const {
  require_coverage(*this, range, partial);
  return contents_->reader.count(range);
}

void Store::for_each(Range range, const std::function<bool(const Pseudoprime&)>& visit, Partial partial) const {
  require_coverage(*this, range, partial);
  const RecordStream next = contents_->reader.records(range);
  while (const Pseudoprime* record = next()) {
    if (!visit(*record)) return;
  }
}

}  // namespace psphunt
