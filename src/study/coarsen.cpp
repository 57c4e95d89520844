#include "study/coarsen.hpp"

#include <algorithm>
#include <map>

namespace sharpwave {
namespace {

constexpr int stencil_width = 9;

/// The weights of fine cells along one axis.
using Weights = std::map<int, double>;

/// Adds `sign` times the weights that integrate over the first `fraction` of a fine cell. They
/// come from interpolating the running sum of the averages, which is exact at the faces.
void add_part_of_cell(Weights& weights, int cell, double fraction, int fine_cells, double sign) {
  if (fraction == 0) return;
  const int width = std::min(stencil_width, fine_cells);
  const int first = std::clamp(cell - width / 2, 0, fine_cells - width);
  for (int face = first; face <= first + width; ++face) {
    double lagrange = 1;
    for (int other = first; other <= first + width; ++other) {
      if (other != face) lagrange *= (cell - other + fraction) / (face - other);
    }
    for (int i = cell; i < face; ++i) weights[i] += sign * lagrange;
    for (int i = face; i < cell; ++i) weights[i] -= sign * lagrange;
  }
}

std::vector<std::pair<int, double>> weights_of(int coarse_cell, int coarse_cells, int fine_cells) {
  const Offset lower = Offset{coarse_cell} * fine_cells;
  const Offset upper = lower + fine_cells;
  const auto cell_at = [&](Offset face) { return static_cast<int>(face / coarse_cells); };
  const auto fraction_at = [&](Offset face) {
    return static_cast<double>(face % coarse_cells) / coarse_cells;
  };
  Weights weights;
  for (int i = cell_at(lower); i < cell_at(upper); ++i) weights[i] = 1;
  add_part_of_cell(weights, cell_at(lower), fraction_at(lower), fine_cells, -1);
  add_part_of_cell(weights, cell_at(upper), fraction_at(upper), fine_cells, 1);
  for (auto& entry : weights) entry.second *= static_cast<double>(coarse_cells) / fine_cells;
  return {weights.begin(), weights.end()};
}

}  // namespace

void coarsen(const Hdf5File& file, const std::string& dataset, const Grid& fine, const Grid& grid,
             const HostField& coarse, int component) {
  const Box& block = coarse.block;
  std::array<std::vector<std::vector<std::pair<int, double>>>, 3> weights;
  Box needed{fine.cells, {0, 0, 0}};
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = block.begin[axis]; i < block.end[axis]; ++i) {
      const auto& added =
          weights[axis].emplace_back(weights_of(i, grid.cells[axis], fine.cells[axis]));
      needed.begin[axis] = std::min(needed.begin[axis], added.front().first);
      needed.end[axis] = std::max(needed.end[axis], added.back().first + 1);
    }
  }

  const std::vector<double> values = file.read(dataset, needed);
  const Index3 size = needed.extent();
  for_cells(block, [&](const Index3& cell) {
    const Index3 local = coarse.local(cell);
    double sum = 0;
    for (const auto& [k, z_weight] : weights[2][local[2]]) {
      for (const auto& [j, y_weight] : weights[1][local[1]]) {
        const Offset row = (Offset{k - needed.begin[2]} * size[1] + j - needed.begin[1]) * size[0];
        for (const auto& [i, x_weight] : weights[0][local[0]]) {
          sum += z_weight * y_weight * x_weight * values[row + i - needed.begin[0]];
        }
      }
    }
    coarse(component, cell) = sum;
  });
}

}  // namespace sharpwave
