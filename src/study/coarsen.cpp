#include "study/coarsen.hpp"

#include <algorithm>
#include <map>

#include "grid/weights.hpp"
#include "io/frame.hpp"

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

AxisWeights weights_of(int coarse_cell, int coarse_cells, int fine_cells) {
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

void coarsen(const Hdf5File& frame, const Names& datasets, const Grid& grid,
             const HostField& coarse) {
  const Index3 fine = read_header(frame).cells;
  for (int c = 0; c < coarse.layout.components; ++c) {
    apply_weights([&](int axis, int i) { return weights_of(i, grid.cells[axis], fine[axis]); },
                  [&](const Box& box) { return frame.read(datasets[c], box); }, coarse, c);
  }
}

}  // namespace sharpwave
