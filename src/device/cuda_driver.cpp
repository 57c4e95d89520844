// Kokkos calls three functions of NVIDIA's driver. Linked to it, the program could not even start
// on a login node, which has none; so these take their place, and load the driver when called.
#include <Kokkos_Macros.hpp>

#ifdef KOKKOS_ENABLE_CUDA
#include <cuda.h>
#include <dlfcn.h>

namespace {

template <class... Arguments>
CUresult call_driver(const char* name, Arguments... arguments) {
  static const bool is_loaded = dlopen("libcuda.so.1", RTLD_NOW | RTLD_GLOBAL) != nullptr;
  void* function = is_loaded ? dlsym(RTLD_DEFAULT, name) : nullptr;
  if (function == nullptr) return CUDA_ERROR_NOT_FOUND;
  return reinterpret_cast<CUresult (*)(Arguments...)>(function)(arguments...);
}

}  // namespace

// Hidden, so that dlsym and other libraries find the driver's own.
#define SHARPWAVE_STAND_IN extern "C" __attribute__((visibility("hidden"))) CUresult

SHARPWAVE_STAND_IN cuStreamGetCtx(CUstream stream, CUcontext* context) {
  return call_driver("cuStreamGetCtx", stream, context);
}
SHARPWAVE_STAND_IN cuCtxPushCurrent_v2(CUcontext context) {
  return call_driver("cuCtxPushCurrent_v2", context);
}
SHARPWAVE_STAND_IN cuCtxGetDevice(CUdevice* device) {
  return call_driver("cuCtxGetDevice", device);
}
#endif
