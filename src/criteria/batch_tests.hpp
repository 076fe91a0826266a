// The tests on many numbers at once, by the power kernels: some ten times as fast as the plain ones, with the same
// answers. A batch of a few hundred is enough.
#pragma once

#include <span>
#include <vector>

#include "arith/power_kernel.hpp"
#include "criteria/test_kinds.hpp"

namespace psphunt {

// Keeps, in their order, the numbers that pass one of the four tests with bases. 0 and 1 pass none.
void keep_passing(std::vector<u128>& numbers, Test test, const std::vector<u64>& bases,
                  ZeroBase zero_base = ZeroBase::fail, const PowerKernel& kernel = default_kernel());

// The same for a criterion's bases, its table and its Lucas test. What it asks of the factors is left to the caller.
void keep_passing(std::vector<u128>& numbers, const Criterion& criterion, const PowerKernel& kernel = default_kernel());

// Whether all the numbers fail the base; a divisor of the base does not fail. The answer is quickest if the likeliest
// to pass come first.
bool exposes_all(u64 base, Test test, std::span<const u128> numbers);

// As lucas_tests_passed(), but one chain in words settles nearly every n that passes none.
LucasTestSet lucas_tests_passed_in_words(const LucasParameters& parameters, u128 n);

}  // namespace psphunt
