#include "device/runtime.hpp"

#include "base/cores.hpp"
#include "base/errors.hpp"
#include "base/text.hpp"
#include "device/gpu.hpp"
#include "kernels/launch/launch.hpp"

namespace sharpwave {
namespace {

void start_kokkos(int threads) {
  const int device = choose_gpu(world::rank_on_node()).device;
  // Kokkos warns at every start unless threads are pinned, which is wrong on a shared machine.
  Kokkos::initialize(Kokkos::InitializationSettings()
                         .set_disable_warnings(true)
                         .set_num_threads(threads)
                         .set_device_id(device));
}

}  // namespace

Runtime::Runtime() {
  if (Kokkos::is_initialized()) return;
  if (const std::string problem = device_problem(); !problem.empty()) throw ResourceError(problem);
  const int threads = choose_threads();
  if (device_is_host) warn_of_binding(threads);
  try {
    start_kokkos(threads);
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
  return {lower_case(Device::name()), version, simd, lanes<Pack>, !device_is_host};
}

std::string device_problem() {
  return world::first_of(choose_gpu(world::rank_on_node()).problem).value_or("");
}

int thread_count() { return device_is_host ? Device().concurrency() : 1; }

const std::string& device_name() {
  static const std::string name = device_is_host ? processor_name() : gpu_in_use().name;
  return name;
}

}  // namespace sharpwave
