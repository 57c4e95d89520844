#include "bench/candidates.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace sharpwave {
namespace {

/// Of a multiprocessor, as kernels/launch/launch.hpp counts them.
constexpr int register_file = 65536;

/// Teams of which a multiprocessor holds so many threads, each with all that is its due.
Tuning teams_on(const Gpu& gpu, int team_size, int threads) {
  constexpr int kept_by_driver = 1024;
  const int for_reductions = 8 * (team_size + 2) + 64;
  const int share = gpu.shared_bytes / (threads / team_size) - kept_by_driver;
  return {team_size, std::min(register_file / threads / 8 * 8, 255),
          (std::min(share, gpu.shared_bytes_per_team) - for_reductions) / 8};
}

bool is_amd(const Gpu& gpu) { return gpu.architecture.starts_with("gfx"); }

/// More threads hide more waiting, and leave each fewer registers.
std::vector<Tuning> teams_for_gpu(const Gpu& gpu, bool is_single) {
  std::vector<int> residents{256, 512};  // HIP's limit goes by whole wavefronts
  if (!is_amd(gpu)) residents.insert(residents.end(), {384, is_single ? 768 : 640});
  std::vector<Tuning> tunings;
  for (const int threads : residents) {
    for (const int team_size : {64, 128, 256}) {
      if (threads % team_size == 0 && team_size % gpu.warp_size == 0)
        tunings.push_back(teams_on(gpu, team_size, threads));
    }
  }
  return tunings;
}

/// Half, a quarter or a multiple of the usual one, as far as that cuts the grid in another way.
std::vector<Tuning> strips_for_cpu(const Grid& grid) {
  const int usual = grid.dimension == 2 ? 512 : 128;
  std::vector<Tuning> tunings;
  for (const int strip :
       grid.dimension == 2 ? std::vector{128, 256, 1024} : std::vector{64, 256, 512}) {
    if (std::min(strip, usual) < grid.cells[0]) tunings.push_back({strip});
  }
  return tunings;
}

/// What leaves shared memory goes to the pool, and frees room for the first-level cache.
std::vector<Tuning> splits_of_scratch(const Tuning& best, const Gpu& gpu) {
  const Tuning whole = best.strip > 0 ? best : teams_on(gpu, 128, is_amd(gpu) ? 256 : 512);
  return {{whole.strip, whole.registers, whole.shared_doubles / 2},
          {whole.strip, whole.registers, 0}};
}

}  // namespace

std::vector<Tuning> candidates(Aspect aspect, const Tuning& best, const Problem& problem,
                               const Gpu& gpu) {
  const bool is_gpu = gpu.multiprocessors > 0;
  const int dimension = problem.grid.dimension;
  if (aspect == Aspect::teams)
    return is_gpu ? teams_for_gpu(gpu, problem.scheme.is_single()) : strips_for_cpu(problem.grid);
  if (aspect == Aspect::scratch && is_gpu) return splits_of_scratch(best, gpu);
  std::vector<Tuning> tunings;
  if (aspect == Aspect::rows && dimension == 3) {
    for (const int rows : is_gpu ? std::vector{4, 8, 12, 24, 32} : std::vector{4, 8, 32})
      tunings.push_back({best.strip, best.registers, best.shared_doubles, rows});
  }
  return tunings;
}

std::string describe(const Tuning& tuning) {
  Names parts;
  if (tuning.registers > 0) {
    parts.push_back(fmt::format("teams of {}, {} registers, {} shared bytes", tuning.strip,
                                tuning.registers, 8 * tuning.shared_doubles));
  } else if (tuning.strip > 0) {
    parts.push_back(fmt::format("strips of {} cells", tuning.strip));
  }
  if (tuning.rows > 0) parts.push_back(fmt::format("{} rows", tuning.rows));
  return parts.empty() ? "usual" : join(parts);
}

}  // namespace sharpwave
