/* Vector code without -march=native: a marked function is compiled for each instruction set, and
 * the loader picks the best one that the CPU has. -DDWR_PLAIN_KERNELS keeps only the baseline one,
 * which has no fused multiply-add. */
#ifndef LIB_BASE_SIMD_H
#define LIB_BASE_SIMD_H

#if defined(__x86_64__) && defined(__GNUC__) && __GNUC__ >= 12 && !defined(DWR_PLAIN_KERNELS)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#define HAVE_WIDE_VECTORS __builtin_cpu_supports("x86-64-v4") /* of eight doubles */
#define VECTOR_LEVEL (HAVE_WIDE_VECTORS ? 4U : __builtin_cpu_supports("x86-64-v3") ? 3U : 1U)
#else
#define VECTOR_LEVEL 1U
#define VECTORISED
#define HAVE_WIDE_VECTORS 0
#endif

/* For the helpers of such a function, which must be compiled inside each of its versions. */
#define INLINED static inline __attribute__((always_inline))
/* For a short loop of constant length, so that the arrays that it indexes become registers. Clang
 * does that unasked. Asked, it takes minutes over the other lengths, as GCC does with sanitizers.
 */
#if defined(__clang__) || defined(__SANITIZE_ADDRESS__)
#define FOR_UNROLLED for
#define FOR_UNROLLED_27 for
#else
#define FOR_UNROLLED _Pragma("GCC unroll 9") for
#define FOR_UNROLLED_27 _Pragma("GCC unroll 27") for
#endif

#endif
