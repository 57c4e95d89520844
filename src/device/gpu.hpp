// Whether this machine has a GPU that this build can use.
#pragma once

#include <optional>
#include <string>

namespace sharpwave {

/// The architecture that this build is for, such as sm_90 or gfx90a; empty on CPUs or if unknown.
std::string built_architecture();

/// Whether code that was built for one architecture runs on a GPU of another, as it is.
bool runs_on(const std::string& built, const std::string& gpu);

/// What a GPU's driver says of it.
struct Gpu {
  std::string name;
  std::string architecture;
  int multiprocessors = 0;
  int warp_size = 0;
  int shared_bytes = 0;  // of a multiprocessor
  int shared_bytes_per_team = 0;
  double cache_bytes = 0;
  double memory_bytes = 0;
};

/// Needs a Runtime. On a CPU it is empty.
Gpu gpu_in_use();

struct GpuChoice {
  int device = 0;
  std::optional<std::string> problem;
};

/// The ranks of a node take turns among its GPUs that this build runs on.
GpuChoice choose_gpu(int rank_on_node);

}  // namespace sharpwave
