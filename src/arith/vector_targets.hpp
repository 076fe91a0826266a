// The instruction sets that vector code is compiled for; include this before Highway. SSE has no fused multiply-add,
// and SVE is left out because the code has never been run on it: such CPUs use NEON. AVX-512 is for the file that
// defines PSPHUNT_WITH_AVX512, the power kernel.
#pragma once

// The variant of an exported function that goes with a PowerKernel: the portable kernel gets the baseline code.
#define PSPHUNT_VARIANT_FOR(kernel, function) \
  (&(kernel) == &portable_kernel() ? HWY_STATIC_DISPATCH(function)() : HWY_DYNAMIC_DISPATCH(function)())

#ifdef PSPHUNT_WITH_AVX512
#define PSPHUNT_WIDEST_X86 HWY_AVX3
#else
#define PSPHUNT_WIDEST_X86 HWY_AVX2
#endif

#define HWY_DISABLED_TARGETS \
  ((PSPHUNT_WIDEST_X86 - 1) | HWY_SSE4 | HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
