// Everything that differs between compilers and back ends.
#pragma once

#if defined(__CUDACC__) || defined(__HIPCC__)
#define SHARPWAVE_GPU
#endif

// A bundle may meet another toolkit, whose structures would not be those that the program fills.
#if defined(SHARPWAVE_CUDA_MAJOR) && defined(__NVCC__) && \
    __CUDACC_VER_MAJOR__ != SHARPWAVE_CUDA_MAJOR
#error "this nvcc is of another major version of CUDA than the one that built Sharpwave"
#endif

#ifdef __HIPCC__
#include <hip/hip_runtime.h>
#endif

// SHARPWAVE_INLINE marks a function that kernels call, and SHARPWAVE_KERNEL the body of a large
// kernel. All is inlined into that body, so that the small vectors passed between functions live
// in registers, and so that what two functions both compute is computed once.
#ifdef SHARPWAVE_GPU
#define SHARPWAVE_INLINE __host__ __device__ inline __attribute__((always_inline))
#define SHARPWAVE_KERNEL SHARPWAVE_INLINE
#elif defined(__SANITIZE_ADDRESS__)  // inlining would make this build several times slower
#define SHARPWAVE_INLINE inline
#define SHARPWAVE_KERNEL
#elif defined(__clang__)  // its `flatten` goes one level deep only
#define SHARPWAVE_INLINE inline __attribute__((always_inline))
#define SHARPWAVE_KERNEL __attribute__((noinline))
#else
#define SHARPWAVE_INLINE inline
#define SHARPWAVE_KERNEL __attribute__((noinline, flatten))
#endif

// A function that kernels call and that is too large to be compiled again for each call.
#ifdef SHARPWAVE_GPU
#define SHARPWAVE_OUTLINE __host__ __device__ __attribute__((noinline))
#else
#define SHARPWAVE_OUTLINE SHARPWAVE_KERNEL
#endif

// One that is seldom called. Out of line, it leaves a CPU's few registers to the usual path.
#ifdef SHARPWAVE_GPU
#define SHARPWAVE_SELDOM SHARPWAVE_INLINE
#else
#define SHARPWAVE_SELDOM SHARPWAVE_KERNEL
#endif

// Stands before a loop over variables, waves or a stencil. An array that is indexed by a loop
// which is not unrolled cannot stay in registers.
#if defined(__CUDA_ARCH__) || defined(__clang__)
#define SHARPWAVE_UNROLL _Pragma("unroll")
#define SHARPWAVE_DO_NOT_UNROLL _Pragma("unroll 1")
#elif defined(__CUDACC__) || defined(__SANITIZE_ADDRESS__)
#define SHARPWAVE_UNROLL
#define SHARPWAVE_DO_NOT_UNROLL
#else
#define SHARPWAVE_UNROLL _Pragma("GCC unroll 32")
#define SHARPWAVE_DO_NOT_UNROLL _Pragma("GCC unroll 1")
#endif

// Marks a branch that smooth flow does not take, so that the usual path gets the registers.
#define SHARPWAVE_RARELY(condition) __builtin_expect(static_cast<bool>(condition), 0)

#if defined(__SSE2__) && !defined(SHARPWAVE_GPU)
#include <xmmintrin.h>
#endif

namespace sharpwave {

/// Asks a CPU to bring a number into its cache. A GPU hides the wait behind other threads.
SHARPWAVE_INLINE void prefetch([[maybe_unused]] const void* address) {
#ifndef SHARPWAVE_GPU
  __builtin_prefetch(address);
  asm volatile("");  // or GCC takes the function for one that does nothing, and drops it
#endif
}

/// The same address, though the compiler no longer knows it (but for HIP's).
template <class T>
SHARPWAVE_INLINE const T* disguised(const T* address) {
#if defined(__CUDA_ARCH__)
  asm("" : "+l"(address));
#elif !defined(SHARPWAVE_GPU)
  asm("" : "+r"(address));
#endif
  return address;
}

/// While it lives, this thread treats subnormal numbers (below 2.2e-308) as zero. They fill the
/// tails of a decaying pulse, and x86 processors take some hundred cycles for each.
class FlushSubnormals {
#if defined(__SSE2__) && !defined(SHARPWAVE_GPU)
 public:
  FlushSubnormals() { _mm_setcsr(saved_ | flush_results | flush_operands); }
  ~FlushSubnormals() { _mm_setcsr(saved_); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

 private:
  static constexpr unsigned flush_results = 0x8000;
  static constexpr unsigned flush_operands = 0x0040;
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace sharpwave
