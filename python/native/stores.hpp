// A store, a query on it, and the stream of the query's records.
#pragma once

#include "report/summaries.hpp"
#include "request/requests.hpp"
#include "store_turn.hpp"

namespace psphunt::python {

struct Stream {
  Stream(Query asked, u64 skipped) : query(std::move(asked)), next(query.records_after(skipped)) {}

  const Query query;
  RecordStream next;
};

// The next records, as `part_of` gives each; none at the end.
template <class PartOf>
py::object read_batch(const Open<Stream>& stream, PartOf part_of) {
  constexpr std::size_t kBatch = 1024;
  return to_python(in_store_turn([&] {
    std::vector<std::invoke_result_t<PartOf, const Pseudoprime&>> batch;
    while (batch.size() < kBatch) {
      const Pseudoprime* record = stream.value->next();
      if (record == nullptr) break;
      batch.push_back(part_of(*record));
    }
    return batch;
  }));
}

inline py::object find_record(const Open<Query>& query, u64 high, u64 low) {
  const u128 n = from_words(high, low);
  return to_python(in_store_turn([&]() -> std::optional<Pseudoprime> {
    if (!query.value->selection().range.contains(n)) return std::nullopt;
    const RecordStream next = query.value->records_in({n, n});
    const Pseudoprime* record = next();
    return record != nullptr ? std::optional(*record) : std::nullopt;
  }));
}

inline py::list count_rows(const Open<Query>& query, unsigned radix, bool by_factors) {
  const auto count = by_factors ? counts_below_by_factors : counts_below;
  py::list rows;
  for (const CountBelow& row : in_store_turn([&] { return count(*query.value, radix); })) {
    py::dict columns;
    for (const auto& [factors, with_so_many] : row.by_factors) columns[py::int_(factors)] = with_so_many;
    rows.append(py::make_tuple(py::int_(py::str(row.bound.get_str())), row.count, columns));
  }
  return rows;
}

inline void bind_stores(py::module_& module) {
  py::class_<Open<StoreReader>>(module, "Store")
      .def(py::init([](const std::string& path) {
        return Open(in_store_turn([&] { return std::make_shared<StoreReader>(path); }));
      }))
      .def("summary_json",
           [](const Open<StoreReader>& store) { return in_store_turn([&] { return summary_json(*store.value); }); })
      .def("summary_text", [](const Open<StoreReader>& store) {
        return to_python(in_store_turn([&] { return summary_text(*store.value); }));
      });

  py::class_<Open<Query>>(module, "Query")
      .def(py::init([](const Open<StoreReader>& store, const py::list& options) {
        const Ledger& ledger = store.value->ledger();
        const request::Settings filters = settings_in(options, request::place::kQuery);
        return Open(
            std::make_shared<Query>(*store.value, read_selection(filters, criterion_of(ledger), range_of(ledger))));
      }))
      .def("narrowed",
           [](const Open<Query>& query, const py::list& options) {
             const Query& wider = *query.value;
             const request::Settings filters = settings_in(options, request::place::kQuery);
             const Selection more = read_selection(filters, wider.criterion(), wider.selection().range);
             return Open(std::make_shared<Query>(wider.narrowed(more)));
           })
      .def("find", find_record)
      .def("counts_below", count_rows)
      .def("last", [](const Open<Query>& query) { return to_python(query.value->selection().range.to); })
      .def("shortfalls", [](const Open<Query>& query) { return to_python(query.value->shortfalls()); })
      .def("count", [](const Open<Query>& query) {
        return in_store_turn([&] { return query.value->count(query.value->selection().range); });
      });

  py::class_<Open<Stream>>(module, "Stream")
      .def(py::init([](const Open<Query>& query, u64 skipped) {
        return Open(in_store_turn([&] { return std::make_shared<Stream>(*query.value, skipped); }));
      }))
      .def("read_records",
           [](const Open<Stream>& stream) {
             return read_batch(stream, [](const Pseudoprime& record) { return record; });
           })
      .def("read_numbers", [](const Open<Stream>& stream) {
        return read_batch(stream, [](const Pseudoprime& record) { return record.n; });
      });
}

}  // namespace psphunt::python
