// The public Store, as a reader and its queries.
#include "psphunt/store.hpp"

#include "criteria/conditions.hpp"
#include "model/ledger.hpp"
#include "tasks/query/query.hpp"

namespace psphunt {
namespace {

void require_coverage(const Store& store, Range range, Store::Partial partial) {
  const std::vector<Range> gaps = store.gaps(range);
  if (gaps.empty() || partial == Store::Partial::accept) return;
  throw IncompleteStore("the store does not cover " + to_string(gaps[0].from) + " to " + to_string(gaps[0].to));
}

Query answerable_query(const StoreReader& store, const Selection& selection, Store::Partial partial) {
  Query query(store, selection);
  const std::vector<std::string> shortfalls = query.shortfalls();
  if (!shortfalls.empty() && partial == Store::Partial::refuse) throw IncompleteStore(shortfalls.front());
  return query;
}

void visit_records(const RecordStream& next, const std::function<bool(const Pseudoprime&)>& visit) {
  while (const Pseudoprime* record = next()) {
    if (!visit(*record)) return;
  }
}

}  // namespace

struct Store::Contents {
  StoreReader reader;
};

Store::Store(const std::filesystem::path& path) : contents_(std::make_shared<Contents>(Contents{StoreReader(path)})) {}

const Criterion& Store::criterion() const { return criterion_of(contents_->reader.ledger()); }

Range Store::range() const { return range_of(contents_->reader.ledger()); }

bool Store::keeps_records() const { return contents_->reader.keeps_records(); }

std::vector<Range> Store::gaps(Range range) const { return gaps_in(contents_->reader.ledger(), checked(range)); }

u64 Store::count(Range range, Partial partial) const {
  require_coverage(*this, range, partial);
  return contents_->reader.count(range);
}

void Store::for_each(Range range, const std::function<bool(const Pseudoprime&)>& visit, Partial partial) const {
  require_coverage(*this, range, partial);
  visit_records(contents_->reader.records(range), visit);
}

std::vector<std::string> Store::shortfalls(const Selection& selection) const {
  return Query(contents_->reader, selection).shortfalls();
}

u64 Store::count_selected(const Selection& selection, Partial partial) const {
  return answerable_query(contents_->reader, selection, partial).count(selection.range);
}

void Store::for_each_selected(const Selection& selection, const std::function<bool(const Pseudoprime&)>& visit,
                              Partial partial) const {
  const Query query = answerable_query(contents_->reader, selection, partial);
  visit_records(query.records(), visit);
}

}  // namespace psphunt
