// Starting and stopping Kokkos, and MPI in builds that have it.
#pragma once

#include <string>

#include "base/world.hpp"

namespace sharpwave {

/// Solvers need one of these, or a Kokkos that the program started itself. It must outlive them,
/// and a process can have only one.
class Runtime {
 public:
  /// Throws a ResourceError if this is a GPU build and there is no GPU that it runs on.
  Runtime();
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

 private:
  world::Session session_;
  bool owns_kokkos_ = false;
};

struct BuildInfo {
  std::string backend;  // openmp, cuda, hip, ...
  std::string kokkos_version;
  std::string simd;
  int lanes;
  bool is_gpu;
};

BuildInfo build_info();

/// The check that a Runtime begins with. All ranks call this.
void require_device();

/// The threads of the host that step the solution; 1 if a GPU does. Needs a Runtime.
int thread_count();

/// The model of the GPU or CPU that does. Needs a Runtime.
const std::string& device_name();

}  // namespace sharpwave
