#include "device/gpu.hpp"

#include <Kokkos_Core.hpp>
#include <vector>

#define SHARPWAVE_TEXT(word) #word
#define SHARPWAVE_TEXT_OF(macro) SHARPWAVE_TEXT(macro)

namespace sharpwave {
namespace {

/// CUDA and HIP give these the same names.
template <class Properties>
Gpu gpu_with(const Properties& gpu, const std::string& architecture, std::size_t shared_bytes) {
  return {gpu.name,
          architecture,
          gpu.multiProcessorCount,
          gpu.warpSize,
          static_cast<int>(shared_bytes),
          static_cast<int>(gpu.sharedMemPerBlock),
          static_cast<double>(gpu.l2CacheSize),
          static_cast<double>(gpu.totalGlobalMem)};
}

struct Gpus {
  std::vector<Gpu> found;
  std::string maker;
  std::string backend;
  std::string status;  // the driver's word
};

Gpus list_gpus() {
  [[maybe_unused]] int count = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  const cudaError_t status = cudaGetDeviceCount(&count);
  Gpus gpus{{}, "NVIDIA", "cuda", cudaGetErrorString(status)};
  for (int n = 0; status == cudaSuccess && n < count; ++n) {
    cudaDeviceProp gpu{};
    cudaGetDeviceProperties(&gpu, n);
    gpus.found.push_back(gpu_with(gpu, "sm_" + std::to_string(10 * gpu.major + gpu.minor),
                                  gpu.sharedMemPerMultiprocessor));
  }
  return gpus;
#elif defined(KOKKOS_ENABLE_HIP)
  const hipError_t status = hipGetDeviceCount(&count);
  Gpus gpus{{}, "AMD", "hip", hipGetErrorString(status)};
  for (int n = 0; status == hipSuccess && n < count; ++n) {
    hipDeviceProp_t gpu{};
    static_cast<void>(hipGetDeviceProperties(&gpu, n));
    const std::string with_features = gpu.gcnArchName;
    gpus.found.push_back(gpu_with(gpu, with_features.substr(0, with_features.find(':')),
                                  gpu.maxSharedMemoryPerMultiProcessor));
  }
  return gpus;
#else
  return {{Gpu{}}, "", "", ""};
#endif
}

}  // namespace

std::string built_architecture() { return SHARPWAVE_TEXT_OF(SHARPWAVE_ARCH); }

bool runs_on(const std::string& built, const std::string& gpu) {
  if (!built.starts_with("sm_") || !gpu.starts_with("sm_")) return built.empty() || built == gpu;
  const int needed = std::stoi(built.substr(3));
  const int offered = std::stoi(gpu.substr(3));
  return needed / 10 == offered / 10 && needed <= offered;
}

Gpu gpu_in_use() {
#if defined(KOKKOS_ENABLE_CUDA)
  return list_gpus().found.at(Kokkos::Cuda().cuda_device());
#elif defined(KOKKOS_ENABLE_HIP)
  return list_gpus().found.at(Kokkos::DefaultExecutionSpace().hip_device());
#else
  return {};
#endif
}

GpuChoice choose_gpu(int rank_on_node) {
  const Gpus gpus = list_gpus();
  if (gpus.found.empty()) {
    return {0, "no " + gpus.maker + " GPU is available (" + gpus.status +
                   "); for CPUs, use the openmp build"};
  }
  std::vector<int> usable;
  for (int n = 0; n < static_cast<int>(gpus.found.size()); ++n) {
    if (runs_on(built_architecture(), gpus.found[n].architecture)) usable.push_back(n);
  }
  if (!usable.empty()) return {usable[rank_on_node % usable.size()], std::nullopt};
  const Gpu& gpu = gpus.found[0];
  return {0, "this build is for " + built_architecture() + ", but the GPU here (" + gpu.name +
                 ") is " + gpu.architecture + "; use ./quickstart build --backend " + gpus.backend +
                 " --arch " + gpu.architecture};
}

}  // namespace sharpwave
