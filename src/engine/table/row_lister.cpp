// Hashes a block of numbers to their rows, in plain loops that the compiler vectorises for each instruction set.
#include <algorithm>

#include "arith/vector_targets.hpp"
#include "engine/table/lane_sieve.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/table/row_lister.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace psphunt::lanes::HWY_NAMESPACE {

using Operation = HashStep::Operation;
constexpr std::size_t kBlock = RowLister::kBlock;

// Stands for a block of equal words, and saves their loads.
struct Constant {
  u64 operator[](std::size_t /*lane*/) const { return word; }
  u64 word;
};

// Runs the loop of the step's operation, which is this one or a later one with two operands.
template <Operation kOperation, class Right>
HWY_INLINE void combine(Operation operation, const u64* HWY_RESTRICT left, Right right, u64* HWY_RESTRICT out) {
  if (operation == kOperation) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kBlock; ++i) out[i] = result_of(kOperation, left[i], right[i]);
  } else if constexpr (kOperation != Operation::equal) {
    combine<static_cast<Operation>(static_cast<int>(kOperation) + 1)>(operation, left, right, out);
  }
}

HWY_NOINLINE void run_step(Operation operation, const u64* HWY_RESTRICT left, const u64* HWY_RESTRICT right,
                           bool is_constant, u64* HWY_RESTRICT out) {
  is_constant ? combine<Operation::add>(operation, left, Constant{*right}, out)
              : combine<Operation::add>(operation, left, right, out);
}

void list_block(std::span<const HashStep> steps, u64 first, u64 step, u32 row_count, u64* values,
                u32* HWY_RESTRICT rows) {
  const auto block = [values](std::size_t place) { return values + place * kBlock; };
  for (std::size_t i = 0; i < kBlock; ++i, first += step) values[i] = first;
  for (std::size_t place = 1; place < steps.size(); ++place) {
    const auto [operation, left, right, condition, constant] = steps[place];
    if (operation == Operation::choose) {
      for (std::size_t i = 0; i < kBlock; ++i) block(place)[i] = block(block(condition)[i] != 0 ? left : right)[i];
    } else if (operation != Operation::constant) {
      run_step(operation, block(left), block(right), steps[right].operation == Operation::constant, block(place));
    }
  }
  const u64* result = block(steps.size() - 1);
  for (std::size_t i = 0; i < kBlock; ++i) rows[i] = static_cast<u32>(result[i] < row_count ? result[i] : row_count);
}

RowLister::ListBlock target_list_block() { return list_block; }

}  // namespace psphunt::lanes::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace psphunt::lanes {

HWY_EXPORT(target_list_block);

RowLister::RowLister(const Hash& hash, u32 row_count, WordInterval numbers, const PowerKernel& kernel)
    : hash_(hash), row_count_(row_count) {
  if (hash.bounds(numbers)) list_block_ = PSPHUNT_VARIANT_FOR(kernel, target_list_block);
  for (const HashStep& step : hash.steps()) {
    Line line{};
    line.words.fill(step.constant);
    values_.insert(values_.end(), kBlock / line.words.size(), line);
  }
}

void RowLister::list(u64 first, u64 step, std::span<u32> rows) {
  if (list_block_ == nullptr) {
    for (std::size_t i = 0; i < rows.size(); ++i)
      rows[i] = static_cast<u32>(std::min<u64>(hash_.of(first + i * step).value_or(row_count_), row_count_));
    return;
  }
  for (std::size_t i = 0; i < rows.size(); i += kBlock)
    list_block_(hash_.steps(), first + i * step, step, row_count_, reinterpret_cast<u64*>(values_.data()), &rows[i]);
}

}  // namespace psphunt::lanes
#endif
