// The rows engine: one search for each row of a hashed table. It misses nothing, as a find passes its own row's bases.
#include <algorithm>
#include <cmath>

#include "arith/lists.hpp"
#include "criteria/base_table.hpp"
#include "engine/searches.hpp"
#include "engine/tuning.hpp"

namespace psphunt {
namespace {

class RowsEngine final : public Engine {
 public:
  RowsEngine(const Job& job, const PowerKernel& kernel)
      : job_(job), kernel_(kernel), rows_(job.criterion.table->rows().size()) {
    TuningText(job.tuning).finish();
    inner_kind_ = cheaper_engine(job_of_row(0));
    constexpr u64 kSampledRows = 3;
    constexpr double kSecondsToBegin = 0.002;
    for (u64 i = 0; i < kSampledRows; ++i) {
      sample_ = make_engine(job_of_row(i * rows_ / kSampledRows), kernel);
      row_seconds_ += (kSecondsToBegin + sample_->total_seconds()) / kSampledRows;
    }
    // Each part builds its row's tables again, so parts are long.
    constexpr double kSecondsAPart = 20;
    constexpr double kMostParts = 1 << 20;
    constexpr u64 kFewestUnits = 64;
    parts_ = static_cast<u32>(std::min(std::ceil(row_seconds_ / kSecondsAPart), kMostParts));
    rows_a_unit_ = std::max<u64>(1, std::min(static_cast<u64>(1 / row_seconds_), rows_ / kFewestUnits));
  }

  // The version changes with that of the rows' own engine.
  [[nodiscard]] u32 algorithm_version() const override { return 100 + sample_->algorithm_version(); }

  // Only base 2 brings a theorem in, and any row may have it.
  [[nodiscard]] std::vector<std::string> theorems() const override {
    std::vector<std::string> theorems = sample_->theorems();
    const auto& rows = job_.criterion.table->rows();
    const auto with_two = std::ranges::find_if(rows, [](const auto& row) { return std::ranges::min(row) == 2; });
    if (with_two == rows.end()) return theorems;
    add_new(theorems, make_engine(job_of_row(with_two - rows.begin()), kernel_)->theorems());
    return theorems;
  }

  [[nodiscard]] u64 unit_count() const override { return (rows_ + rows_a_unit_ - 1) / rows_a_unit_ * parts_; }
  [[nodiscard]] Unit unit(u64 id) const override {
    const u64 before = id / parts_ * rows_a_unit_;
    return {id, before + 1, std::min(before + rows_a_unit_, rows_), static_cast<u32>(id % parts_), parts_};
  }
  [[nodiscard]] double total_seconds() const override { return row_seconds_ * static_cast<double>(rows_); }
  [[nodiscard]] double memory_bytes(unsigned threads) const override { return threads * sample_->memory_bytes(1); }

  [[nodiscard]] std::optional<UnitResult> search(const Unit& unit, const StopFlag& stop) const override {
    UnitResult whole;
    for (u64 row = low_word(unit.first) - 1; row < unit.last; ++row) {
      std::optional<UnitResult> own = run_in_turn(*make_engine(job_of_row(row), kernel_), stop, unit.part, unit.parts);
      if (!own) return std::nullopt;
      whole.evidence.work_digest += own->evidence.work_digest;
      for (Pseudoprime& find : own->finds) {
        if (job_.criterion.table->row_of(find.n) == row) whole.finds.push_back(std::move(find));
      }
    }
    std::ranges::sort(whole.finds, {}, &Pseudoprime::n);
    return whole;
  }

 private:
  [[nodiscard]] Job job_of_row(u64 row) const {
    return {criterion_of_row(job_.criterion, row), job_.range, inner_kind_, job_.prime_rule, ""};
  }

  Job job_;
  const PowerKernel& kernel_;
  u64 rows_;
  EngineKind inner_kind_ = EngineKind::construct;
  std::unique_ptr<Engine> sample_;
  double row_seconds_ = 0;
  u32 parts_ = 1;
  u64 rows_a_unit_ = 1;
};

}  // namespace

std::unique_ptr<Engine> make_rows_engine(const Job& job, const PowerKernel& kernel) {
  if (!job.criterion.table) throw InputError("the rows engine is for a test with a hashed table");
  return std::make_unique<RowsEngine>(job, kernel);
}

}  // namespace psphunt
