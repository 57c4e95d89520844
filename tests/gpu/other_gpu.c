// Preloaded, this makes the driver show a GPU of an architecture that no build here is for.
#include <string.h>

#ifdef __HIP_PLATFORM_AMD__
#include <hip/hip_runtime_api.h>

hipError_t hipGetDeviceCount(int* count) {
  *count = 1;
  return hipSuccess;
}

hipError_t hipGetDeviceProperties(hipDeviceProp_t* gpu, int number) {
  (void)number;
  strcpy(gpu->name, "Other");
  strcpy(gpu->gcnArchName, "gfx942:sramecc+:xnack-");
  return hipSuccess;
}
#else
#include <cuda_runtime_api.h>

cudaError_t cudaGetDeviceCount(int* count) {
  *count = 1;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(struct cudaDeviceProp* gpu, int number) {
  (void)number;
  strcpy(gpu->name, "Other");
  gpu->major = 7;
  gpu->minor = 5;
  return cudaSuccess;
}
#endif
