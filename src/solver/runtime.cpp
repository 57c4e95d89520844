#include "solver/runtime.hpp"

#include <cstdlib>
#include <thread>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "kernels/machine/launch.hpp"

namespace sharpwave {
namespace {

struct Devices {
  int count;
  std::string problem;
};

Devices find_devices() {
  [[maybe_unused]] const auto verdict = [](int count, const std::string& vendor,
                                           const char* status) {
    return Devices{count, count > 0 ? ""
                                    : "no " + vendor + " GPU is available (" + status +
                                          "); for CPUs, use the openmp build"};
  };
  [[maybe_unused]] int count = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  const cudaError_t status = cudaGetDeviceCount(&count);
  return verdict(status == cudaSuccess ? count : 0, "NVIDIA", cudaGetErrorString(status));
#elif defined(KOKKOS_ENABLE_HIP)
  const hipError_t status = hipGetDeviceCount(&count);
  return verdict(status == hipSuccess ? count : 0, "AMD", hipGetErrorString(status));
#else
  return {1, ""};
#endif
}

/// Unless the user says otherwise, the ranks of a node share its cores.
int host_threads() {
#ifdef KOKKOS_ENABLE_OPENMP
  if (std::getenv("OMP_NUM_THREADS") != nullptr) return omp_get_max_threads();
  const int share = static_cast<int>(std::thread::hardware_concurrency()) / world::size_on_node();
  return std::clamp(share, 1, omp_get_max_threads());
#else
  return 1;
#endif
}

void start_kokkos() {
  const int device = world::rank_on_node() % find_devices().count;
  // Kokkos warns at every start unless threads are pinned, which is wrong on a shared machine.
#if KOKKOS_VERSION >= 30700
  Kokkos::initialize(Kokkos::InitializationSettings()
                         .set_disable_warnings(true)
                         .set_num_threads(host_threads())
                         .set_device_id(device));
#else
  Kokkos::initialize(Kokkos::InitArguments(host_threads(), -1, device, true));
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
  return world::first_of(find_devices().count > 0 ? std::nullopt
                                                  : std::optional(find_devices().problem))
      .value_or("");
}

int thread_count() { return device_is_host ? Device().concurrency() : 1; }

}  // namespace sharpwave
