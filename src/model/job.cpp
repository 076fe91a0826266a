// Which part of a job's domain finds which record.
#include "model/job.hpp"

#include <algorithm>

#include "arith/integer.hpp"
#include "model/spellings.hpp"

namespace psphunt {

Range unit_domain(const Job& job) {
  if (job.cover() == Cover::rows) return {1, job.criterion.table.value().rows().size()};
  if (job.cover() == Cover::spellings) return {1, Spellings().last()};
  return job.cover() == Cover::numbers ? job.range : Range{1, std::max<u64>(1, square_root(job.range.to))};
}

u128 owner_of(const Job& job, const Pseudoprime& record) {
  if (job.cover() == Cover::rows) return job.criterion.table.value().row_of(record.n).value() + 1;
  if (job.cover() == Cover::spellings) return spelling_of(record);
  return job.cover() == Cover::numbers ? record.n : record.factors.at(record.factors.size() - 2);
}

}  // namespace psphunt
