#include "solver/runtime.hpp"

#include <cstdlib>
#include <cstring>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "kernels/launch.hpp"

namespace sharpwave {
namespace {

void start_kokkos() {
  // Kokkos warns at every start unless threads are pinned, which is wrong on a shared machine.
#if KOKKOS_VERSION >= 30700
  Kokkos::initialize(Kokkos::InitializationSettings().set_disable_warnings(true));
#else
  Kokkos::InitArguments arguments;
  arguments.disable_warnings = true;
#ifdef KOKKOS_ENABLE_OPENMP
  arguments.num_threads = omp_get_max_threads();
#endif
  Kokkos::initialize(arguments);
#endif
}

}  // namespace

Runtime::Runtime() {
  if (Kokkos::is_initialized()) return;
  if (const std::string problem = device_problem(); !problem.empty()) throw ResourceError(problem);
  try {
    start_kokkos();
  } catch (const std::exception& error) {
    throw ResourceError(std::string("Kokkos did not start: ") + error.what());
  }
  owns_kokkos_ = true;
}

Runtime::~Runtime() {
  if (owns_kokkos_) Kokkos::finalize();
}

BuildInfo build_info() {
  const std::string version = std::to_string(KOKKOS_VERSION / 10000) + "." +
                              std::to_string(KOKKOS_VERSION / 100 % 100) + "." +
                              std::to_string(KOKKOS_VERSION % 100);
#ifdef SHARPWAVE_GPU
  const std::string simd = "none";
#else
  const std::string simd = Pack::arch_type::name();
#endif
  return {lower_case(Device::name()), version, simd, lanes<Pack>};
}

std::string device_problem() {
  [[maybe_unused]] const auto verdict = [](int count, const char* vendor, const char* status) {
    return count > 0 ? std::string()
                     : std::string("no ") + vendor + " GPU is available (" + status +
                           "); for CPUs, use the openmp build";
  };
  [[maybe_unused]] int count = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  const cudaError_t status = cudaGetDeviceCount(&count);
  return verdict(status == cudaSuccess ? count : 0, "NVIDIA", cudaGetErrorString(status));
#elif defined(KOKKOS_ENABLE_HIP)
  const hipError_t status = hipGetDeviceCount(&count);
  return verdict(status == hipSuccess ? count : 0, "AMD", hipGetErrorString(status));
#else
  return "";
#endif
}

int thread_count() { return device_is_host ? Device().concurrency() : 1; }

}  // namespace sharpwave
