// How many blocks of a kernel a GPU holds at once. Kokkos tells only how many threads it could.
#pragma once

#include <Kokkos_Core.hpp>
#include <algorithm>

#include "kernels/numbers/portability.hpp"

#ifdef SHARPWAVE_GPU
namespace sharpwave {

template <class Functor, class Policy>
int resident_blocks(int threads, int shared_doubles) {
  const int bytes = 8 * (shared_doubles + threads + 2);  // Kokkos adds room for a team's reductions
  int multiprocessors = 1;
  int each = 512 / threads;
#if defined(KOKKOS_ENABLE_CUDA)
  cudaDeviceGetAttribute(&multiprocessors, cudaDevAttrMultiProcessorCount,
                         Kokkos::Cuda().cuda_device());
#if KOKKOS_VERSION < 60000  // these names are not public
  using Launch =
      Kokkos::Impl::CudaParallelLaunch<Kokkos::Impl::ParallelFor<Functor, Policy, Kokkos::Cuda>,
                                       typename Policy::launch_bounds>;
  cudaOccupancyMaxActiveBlocksPerMultiprocessor(&each, Launch::get_kernel_func(), threads, bytes);
#endif
#else
  // By the shared memory alone. If the registers allow fewer, the others follow in a second round.
  static_cast<void>(hipDeviceGetAttribute(&multiprocessors, hipDeviceAttributeMultiprocessorCount,
                                          Kokkos::DefaultExecutionSpace().hip_device()));
  while (each * bytes > 64 * 1024) each /= 2;
#endif
  return multiprocessors * std::max(each, 1);
}

}  // namespace sharpwave
#endif
