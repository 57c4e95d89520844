#include "device/runtime.hpp"

#include "base/cores.hpp"
#include "base/errors.hpp"
#include "base/text.hpp"
#include "device/gpu.hpp"
#include "kernels/launch/launch.hpp"

namespace sharpwave {

Runtime::Runtime() {
  if (Kokkos::is_initialized()) return;
  require_device();
  const int threads = choose_threads();
  if (device_is_host) warn_of_binding(threads);
  try {
    // Kokkos warns at every start unless threads are pinned, which is wrong on a shared machine.
    Kokkos::initialize(Kokkos::InitializationSettings()
                           .set_disable_warnings(true)
                           .set_num_threads(threads)
                           .set_device_id(choose_gpu(world::rank_on_node()).device));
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

void require_device() {
  if (const auto problem = world::first_of(choose_gpu(world::rank_on_node()).problem))
    throw ResourceError(*problem);
}

int thread_count() { return device_is_host ? Device().concurrency() : 1; }

const std::string& device_name() {
  static const std::string name = device_is_host ? processor_name() : gpu_in_use().name;
  return name;
}

}  // namespace sharpwave
