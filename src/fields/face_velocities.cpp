#include "fields/face_velocities.hpp"

#include <algorithm>
#include <cmath>

#include "base/notice.hpp"
#include "base/parallel.hpp"
#include "fields/quadrature.hpp"
#include "fields/sampler.hpp"
#include "kernels/grid/face_velocity.hpp"

namespace sharpwave {
namespace {

/// The means of a formula over the lower (side 0) or upper (side 1) faces of some cells.
std::vector<double> face_means(const FieldSource& source, const Grid& grid,
                               const std::vector<Index3>& cells, int side) {
  const int axis = source.component;
  const SiteFunction formula = at_sites(source.formula.expression);
  const auto means = [&](double offset) {
    Sites centers;
    for (const Index3& cell : cells) {
      centers.push_back({grid.center(cell), centers.size()});
      centers.back().at[axis] = grid.position(axis, cell[axis] + offset);
    }
    // Along a line it costs little to resolve a smooth flow that is too fine for one Gauss rule.
    return piecewise_means(formula, centers, face_widths(source, grid));
  };
  std::vector<double> on_face = means(side);
  if (!source.formula.expression.has_breaks()) return on_face;
  // Where the velocity jumps at the face, the cell keeps its own side of the jump.
  const double inward = side == 0 ? 1 : -1;
  const std::vector<double> near = means(side + 1e-7 * inward);
  const std::vector<double> far = means(side + 0.25 * inward);
  for (std::size_t n = 0; n < cells.size(); ++n) {
    const double step = std::abs(on_face[n] - near[n]);
    if (step > 1e-12 * std::abs(near[n]) && step > 1e-2 * std::abs(far[n] - near[n]))
      on_face[n] = near[n];
  }
  return on_face;
}

double& flow(const HostField& material, int axis, FlowField field, const Index3& cell) {
  return material(flow_component(material.layout.dimension, axis, field), cell);
}

void set_face(const HostField& material, int axis, int side, const Index3& cell, double mean) {
  // As for 1 / x, on a grid that starts at 0.
  flow(material, axis, static_cast<FlowField>(side), cell) =
      std::isfinite(mean) ? mean : material(axis, cell);
}

void faces_from_cells(int axis, const HostField& material) {
  for_cells(material.block, [&](const Index3& cell) {
    for (const int side : {0, 1}) {
      Index3 neighbour = cell;
      neighbour[axis] += 2 * side - 1;
      set_face(material, axis, side, cell,
               0.5 * (material(axis, cell) + material(axis, neighbour)));
    }
  });
}

void faces_from_formula(const FieldSource& source, const Grid& grid, const HostField& material) {
  const int axis = source.component;
  const Formula& formula = source.formula;
  if (grid.dimension != 2 && !formula.expression.has_breaks()) {  // one Gauss rule will do
    for (const int side : {0, 1}) {
      CellMeans means{formula.origin.key, formula.expression, face_widths(source, grid)};
      means.shift[axis] = side - 0.5;
      for_cell_means(means, grid, material, [&](const Index3& cell, double mean) {
        set_face(material, axis, side, cell, mean);
      });
    }
    return;
  }
  SetUpMeter meter(formula.origin.key, material.block.extent().product());
  in_parallel(material.block.extent().product(), [&](Offset begin, Offset end) {
    for (Offset first = begin; first < end; first += Program::batch) {
      std::vector<Index3> cells;
      for_cells(material.block, first, std::min(first + Program::batch, end),
                [&](const Index3& cell) { cells.push_back(cell); });
      for (const int side : {0, 1}) {
        const std::vector<double> means = face_means(source, grid, cells, side);
        for (std::size_t n = 0; n < cells.size(); ++n)
          set_face(material, axis, side, cells[n], means[n]);
      }
      meter.advance(std::ssize(cells));
    }
  });
}

void make_split_gains(const Grid& grid, const HostField& material) {
  for_cells(material.block, [&](const Index3& cell) {
    Point gain{};
    for (int axis = 0; axis < grid.dimension; ++axis) {
      gain[axis] = (flow(material, axis, FlowField::lower_velocity, cell) -
                    flow(material, axis, FlowField::upper_velocity, cell)) /
                   grid.spacing(axis);
    }
    const Point gains = split_gains(gain, 0.0);
    for (int axis = 0; axis < grid.dimension; ++axis)
      flow(material, axis, FlowField::split_gain, cell) = gains[axis];
  });
}

}  // namespace

int stored_materials(const Problem& problem) {
  const int dimension = problem.grid.dimension;
  return problem.model.has_face_velocities
             ? flow_component(dimension, dimension, FlowField::lower_velocity)
             : static_cast<int>(problem.material_names.size());
}

Point face_widths(const FieldSource& source, const Grid& grid) {
  Point widths{};
  for (int axis = 0; axis < 3; ++axis) {
    if (axis != source.component && source.formula.uses[axis]) widths[axis] = grid.spacing(axis);
  }
  return widths;
}

void make_face_velocities(const Problem& problem, const HostField& material) {
  for (const FieldSource& source : problem.material) {
    if (source.component < problem.grid.dimension && !source.data && !source.moves())
      faces_from_formula(source, problem.grid, material);
  }
}

void finish_face_velocities(const Problem& problem, const HostField& material) {
  for (const FieldSource& source : problem.material) {
    if (source.component < problem.grid.dimension && source.data)
      faces_from_cells(source.component, material);
  }
  make_split_gains(problem.grid, material);
}

}  // namespace sharpwave
