// The instruction sets that vector code is compiled for; include this before Highway. AVX-512 and SVE are left out
// because the kernels have never been run on them; such CPUs use AVX2 and NEON. SSE has no fused multiply-add.
#pragma once

// The variant of an exported function that goes with a PowerKernel: the portable kernel gets the baseline code.
#define PSPHUNT_VARIANT_FOR(kernel, function) \
  (&(kernel) == &portable_kernel() ? HWY_STATIC_DISPATCH(function)() : HWY_DYNAMIC_DISPATCH(function)())

#define HWY_DISABLED_TARGETS ((HWY_AVX2 - 1) | HWY_SSE4 | HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
