// The tables of a ledger: its segments, units, counts and contributors; and the checks on a ledger that was read.
#include <algorithm>
#include <cmath>
#include <span>

#include "criteria/conditions.hpp"
#include "model/ledger.hpp"
#include "store/errors.hpp"
#include "store/h5/column.hpp"
#include "store/layout.hpp"

namespace psphunt {
namespace {

// A segment as a group costs 6 KB, and a millisecond to write. So the small finished ones share one table, if they are
// more than a few.
constexpr u64 kMostFoldedUnits = 1000;
constexpr std::ptrdiff_t kMostLeftUnfolded = 4;

// All of a segment but its lists.
struct SegmentRow {
  u128 from = 0;
  u128 to = 0;
  std::string engine;
  std::string prime_rule;
  std::string tuning;
  u32 algorithm_version = 0;
  u64 unit_count = 0;
  u64 theorem_count = 0;
};

// One class of the finds of a segment, which is named by its place in the ledger.
struct CountRow {
  u64 segment = 0;
  FindClass kind;
  FindTotal total;
};

// A column of the units, which the ledgers of versions before 1.3 lack.
constexpr const char* kSumColumn = "sum";

// Refers to a member of a row, or to a member of that member.
// clang-format off
template <auto... Path>
constexpr auto kMember = [](auto& row) -> auto& { return (row .* ... .* Path); };
// clang-format on

// Each calls visit(name, field) for the columns of one table, where field(row) refers to the row's value.
constexpr auto kUnitColumnsButSum = [](auto visit) {
  visit("id", kMember<&LedgerEntry::unit, &Unit::id>);
  visit("first", kMember<&LedgerEntry::unit, &Unit::first>);
  visit("last", kMember<&LedgerEntry::unit, &Unit::last>);
  visit("part", kMember<&LedgerEntry::unit, &Unit::part>);
  visit("parts", kMember<&LedgerEntry::unit, &Unit::parts>);
  visit("pivots", kMember<&LedgerEntry::evidence, &UnitEvidence::pivots>);
  visit("order_digest", kMember<&LedgerEntry::evidence, &UnitEvidence::order_digest>);
  visit("work_digest", kMember<&LedgerEntry::evidence, &UnitEvidence::work_digest>);
  visit("finds", kMember<&LedgerEntry::finds>);
  visit("contributor", kMember<&LedgerEntry::contributor>);
  visit("core_seconds", kMember<&LedgerEntry::core_seconds>);
  visit("finished", kMember<&LedgerEntry::finished>);
};

constexpr auto kUnitColumns = [](auto visit) {
  kUnitColumnsButSum(visit);
  visit(kSumColumn, kMember<&LedgerEntry::sum>);
};

constexpr auto kCountColumns = [](auto visit) {
  visit("segment", kMember<&CountRow::segment>);
  visit("from", kMember<&CountRow::kind, &FindClass::from>);
  visit("to", kMember<&CountRow::kind, &FindClass::to>);
  visit("passed", kMember<&CountRow::kind, &FindClass::passed>);
  visit("passed_lucas", kMember<&CountRow::kind, &FindClass::passed_lucas>);
  visit("factors", kMember<&CountRow::kind, &FindClass::factors>);
  visit("carmichael", kMember<&CountRow::kind, &FindClass::carmichael>);
  visit("squarefree", kMember<&CountRow::kind, &FindClass::squarefree>);
  visit("count", kMember<&CountRow::total, &FindTotal::count>);
  visit("sum", kMember<&CountRow::total, &FindTotal::sum>);
};

constexpr auto kContributorColumns = [](auto visit) {
  visit("version", kMember<&Contributor::version>);
  visit("commit", kMember<&Contributor::commit>);
  visit("host", kMember<&Contributor::host>);
  visit("kernel", kMember<&Contributor::kernel>);
  visit("rank", kMember<&Contributor::rank>);
  visit("threads", kMember<&Contributor::threads>);
  visit("started", kMember<&Contributor::started>);
};

// The attributes of a segment's group, and with one more the columns of the folded ones.
constexpr auto kSegmentFields = [](auto visit) {
  visit("from", kMember<&SegmentRow::from>);
  visit("to", kMember<&SegmentRow::to>);
  visit("engine", kMember<&SegmentRow::engine>);
  visit("prime_rule", kMember<&SegmentRow::prime_rule>);
  visit("tuning", kMember<&SegmentRow::tuning>);
  visit("algorithm_version", kMember<&SegmentRow::algorithm_version>);
  visit("unit_count", kMember<&SegmentRow::unit_count>);
};

constexpr auto kFoldedColumns = [](auto visit) {
  kSegmentFields(visit);
  visit("theorem_count", kMember<&SegmentRow::theorem_count>);
};

// The first rows of a table in another file.
struct SavedRows {
  h5::Group table;
  std::size_t count = 0;
};

template <class Row>
void write_rows(const h5::Group& table, const std::vector<Row>& rows, auto columns, const SavedRows& saved = {}) {
  columns([&](const char* name, auto field) {
    using Value = std::remove_cvref_t<decltype(field(rows.front()))>;
    if constexpr (std::is_same_v<Value, std::string>) {
      std::vector<std::string> values(rows.size());
      std::ranges::transform(rows, values.begin(), field);
      h5::write_column(table, name, values);
    } else {
      h5::ColumnWriter<Value> column(table, name);
      if (saved.count > 0) column.start_with({saved.table, name}, saved.count);
      for (std::size_t i = saved.count; i < rows.size(); ++i) column.add(field(rows[i]));
      column.finish();
    }
  });
}

template <class Row>
std::vector<Row> read_rows(const h5::Group& table, auto columns) {
  std::vector<Row> rows;
  bool sized = false;
  columns([&](const char* name, auto field) {
    auto values = h5::read_column<std::remove_cvref_t<decltype(field(rows.front()))>>(table, name);
    if (!std::exchange(sized, true)) rows.resize(values.size());
    require_sound(values.size() == rows.size(), "the columns of the ledger differ in length");
    for (std::size_t i = 0; i < rows.size(); ++i) field(rows[i]) = std::move(values[i]);
  });
  return rows;
}

std::vector<LedgerEntry> read_entries(const h5::Group& table) {
  return table.has(kSumColumn) ? read_rows<LedgerEntry>(table, kUnitColumns)
                               : read_rows<LedgerEntry>(table, kUnitColumnsButSum);
}

u128 start_of(const Segment& segment) { return segment.job.range.from; }

SegmentRow row_of(const Segment& segment) {
  const Job& job = segment.job;
  return {.from = job.range.from,
          .to = job.range.to,
          .engine = std::string(name_of(job.engine)),
          .prime_rule = std::string(name_of(job.prime_rule)),
          .tuning = job.tuning,
          .algorithm_version = segment.algorithm_version,
          .unit_count = segment.unit_count,
          .theorem_count = segment.theorems.size()};
}

Segment segment_of(const SegmentRow& row, const Criterion& criterion, std::vector<std::string> theorems,
                   std::vector<LedgerEntry> finished) {
  return {.job = {.criterion = criterion,
                  .range = {row.from, row.to},
                  .engine = choice_named(row.engine, EngineKind::even_tree),
                  .prime_rule = choice_named<PrimeRule>(row.prime_rule),
                  .tuning = row.tuning},
          .algorithm_version = row.algorithm_version,
          .unit_count = row.unit_count,
          .theorems = std::move(theorems),
          .finished = std::move(finished)};
}

// The entries with which both this segment and the earlier file's group of that name begin, in whole chunks. Units end
// roughly in order, so these are nearly all.
SavedRows saved_entries(const Segment& segment, const std::string& name, SavedLedger earlier) {
  if (earlier.root == nullptr || segment.finished.size() < h5::kChunkRows) return {};
  const h5::Group groups = earlier.root->open("segments");
  if (!groups.has(name)) return {};
  const h5::Group group = groups.open(name);
  const auto& segments = earlier.ledger->segments;
  const auto saved = std::ranges::find(segments, group.number<u128>("from"), start_of);
  if (saved == segments.end() || !group.open("units").has(kSumColumn)) return {};
  const auto same = std::ranges::mismatch(segment.finished, saved->finished).in1 - segment.finished.begin();
  return {group.open("units"), static_cast<u64>(same) / h5::kChunkRows * h5::kChunkRows};
}

void write_segment(const h5::Group& group, const Segment& segment, const SavedRows& saved) {
  const SegmentRow row = row_of(segment);
  kSegmentFields([&](const char* name, auto field) {
    if constexpr (std::is_same_v<std::remove_cvref_t<decltype(field(row))>, std::string>) {
      group.set_text(name, field(row));
    } else {
      group.set_number(name, field(row));
    }
  });
  h5::write_column(group, "theorems", segment.theorems);
  write_rows(group.create("units"), segment.finished, kUnitColumns, saved);
}

Segment read_segment(const h5::Group& group, const Criterion& criterion) {
  SegmentRow row;
  kSegmentFields([&](const char* name, auto field) {
    using Value = std::remove_cvref_t<decltype(field(row))>;
    if constexpr (std::is_same_v<Value, std::string>) {
      field(row) = group.text(name);
    } else {
      field(row) = group.number<Value>(name);
    }
  });
  return segment_of(row, criterion, h5::read_column<std::string>(group, "theorems"), read_entries(group.open("units")));
}

void write_folded(const h5::Group& table, const std::vector<const Segment*>& segments) {
  std::vector<SegmentRow> rows;
  std::vector<std::string> theorems;
  std::vector<LedgerEntry> entries;
  for (const Segment* segment : segments) {
    rows.push_back(row_of(*segment));
    theorems.insert(theorems.end(), segment->theorems.begin(), segment->theorems.end());
    entries.insert(entries.end(), segment->finished.begin(), segment->finished.end());
  }
  write_rows(table, rows, kFoldedColumns);
  h5::write_column(table, "theorems", theorems);
  write_rows(table.create("units"), entries, kUnitColumns);
}

template <class Item>
std::vector<Item> take_first(std::span<const Item>& items, u64 count) {
  require_sound(count <= items.size(), "a folded segment lacks units or theorems");
  const auto taken = std::exchange(items, items.subspan(count)).first(count);
  return {taken.begin(), taken.end()};
}

// Adds the folded segments to `segments`, each in its place.
void read_folded(const h5::Group& table, const Criterion& criterion, std::vector<Segment>& segments) {
  const auto all_theorems = h5::read_column<std::string>(table, "theorems");
  const auto all_entries = read_entries(table.open("units"));
  std::span theorems(all_theorems);
  std::span entries(all_entries);
  for (const SegmentRow& row : read_rows<SegmentRow>(table, kFoldedColumns)) {
    segments.push_back(
        segment_of(row, criterion, take_first(theorems, row.theorem_count), take_first(entries, row.unit_count)));
  }
  require_sound(theorems.empty() && entries.empty(), "some folded units or theorems have no segment");
  std::ranges::sort(segments, {}, start_of);
}

void write_counts(const h5::Group& table, const std::vector<Segment>& segments) {
  std::vector<CountRow> rows;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    for (const auto& [kind, total] : segments[i].counts) rows.push_back({i, kind, total});
  }
  write_rows(table, rows, kCountColumns);
}

void read_counts(const h5::Group& table, std::vector<Segment>& segments) {
  for (const CountRow& row : read_rows<CountRow>(table, kCountColumns)) {
    require_sound(row.segment < segments.size() && segments[row.segment].counts.emplace(row.kind, row.total).second,
                  "a count has no segment, or is there twice");
  }
}

void check_buckets(const CountTable& counts, const Buckets& buckets) {
  for (const auto& [kind, total] : counts) {
    require_sound(buckets.range.contains(kind.from) && buckets.around(kind.from) == Range{kind.from, kind.to},
                  "a count has an impossible range");
  }
}

bool follows(const Segment& segment, const Segment& previous) {
  const Range earlier = previous.job.range;
  const Range later = segment.job.range;
  if (segment.complete() && previous.complete()) return earlier.from < later.from && earlier.to < later.to;
  return earlier.to < later.from;
}

void check_entries(const Segment& segment, std::size_t contributors) {
  std::vector<u64> ids;
  for (const LedgerEntry& entry : segment.finished) {
    const Unit& unit = entry.unit;
    require_sound(unit.id < segment.unit_count && unit.first <= unit.last && unit.part < unit.parts,
                  "the ledger has an impossible unit");
    require_sound(entry.contributor < contributors, "a unit has no contributor");
    require_sound(std::isfinite(entry.core_seconds) && std::isfinite(entry.finished), "a unit's time is no number");
    ids.push_back(unit.id);
  }
  std::sort(ids.begin(), ids.end());
  require_sound(std::adjacent_find(ids.begin(), ids.end()) == ids.end(), "the ledger has a unit twice");
}

}  // namespace

void check_ledger(const Ledger& ledger) {
  require_sound(!ledger.segments.empty(), "the ledger has no segment");
  require_sound(flaw_of(criterion_of(ledger)).empty(), "its question is impossible");
  const Segment* previous = nullptr;
  for (const Segment& segment : ledger.segments) {
    require_sound(
        segment.job.range.from <= segment.job.range.to && (previous == nullptr || follows(segment, *previous)),
        "the ledger's ranges are out of order");
    require_sound(segment.job.criterion == criterion_of(ledger), "the ledger mixes questions");
    require_sound(segment.unit_count > 0, "a segment has no units");
    check_entries(segment, ledger.contributors.size());
    previous = &segment;
  }
  for (std::size_t i = 0; i < ledger.segments.size(); ++i)
    check_buckets(ledger.segments[i].counts, buckets_of(ledger, i));
}

void write_ledger(const h5::Group& root, const Ledger& ledger, SavedLedger earlier) {
  root.set_text("title", ledger.title);
  write_question(root, criterion_of(ledger), ledger.keep);

  const auto may_fold = [](const Segment& one) { return one.complete() && one.unit_count <= kMostFoldedUnits; };
  const bool folds = std::ranges::count_if(ledger.segments, may_fold) > kMostLeftUnfolded;
  const h5::Group groups = root.create("segments");
  std::vector<const Segment*> folded;
  std::size_t group_count = 0;
  for (const Segment& segment : ledger.segments) {
    if (folds && may_fold(segment)) {
      folded.push_back(&segment);
    } else {
      const std::string name = std::to_string(group_count++);
      write_segment(groups.create(name), segment, saved_entries(segment, name, earlier));
    }
  }
  if (folds) write_folded(root.create("folded"), folded);
  write_rows(root.create("contributors"), ledger.contributors, kContributorColumns);
  if (ledger.keep == Keep::counts) write_counts(root.create("counts"), ledger.segments);
}

Ledger read_ledger(const h5::Group& root) {
  Ledger ledger;
  ledger.title = root.text("title");
  const Criterion criterion = read_question(root);
  const h5::Group segments = root.open("segments");
  for (std::size_t i = 0; segments.has(std::to_string(i)); ++i) {
    ledger.segments.push_back(read_segment(segments.open(std::to_string(i)), criterion));
  }
  if (root.has("folded")) read_folded(root.open("folded"), criterion, ledger.segments);
  ledger.contributors = read_rows<Contributor>(root.open("contributors"), kContributorColumns);
  ledger.keep = read_keep(root);
  if (ledger.keep == Keep::counts) read_counts(root.open("counts"), ledger.segments);
  check_ledger(ledger);
  return ledger;
}

}  // namespace psphunt
