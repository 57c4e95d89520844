#include "solver/face_velocities.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "kernels/face_velocity.hpp"
#include "solver/quadrature.hpp"

namespace sharpwave {
namespace {

/// The means of a formula over the faces normal to one axis. Each thread needs its own.
class FaceMeans {
 public:
  FaceMeans(const Formula& formula, const Grid& grid, int axis)
      : formula_(formula), grid_(grid), axis_(axis), has_breaks_(formula.has_breaks()) {
    for (int other = 0; other < 3; ++other) {
      if (other != axis && formula.uses[other]) widths_[other] = grid.spacing(other);
    }
  }

  /// At the lower (side 0) or upper (side 1) face of a cell.
  double operator()(const Index3& cell, int side) {
    const double on_face = mean(cell, side);
    if (!has_breaks_) return on_face;
    // Where the velocity jumps at the face, the cell keeps its own side of the jump.
    const double inward = side == 0 ? 1 : -1;
    const double near = mean(cell, side + 1e-7 * inward);
    if (std::abs(on_face - near) <= 1e-12 * std::abs(near)) return on_face;
    const double far = mean(cell, side + 0.25 * inward);
    return std::abs(on_face - near) > 1e-2 * std::abs(far - near) ? near : on_face;
  }

 private:
  double mean(const Index3& cell, double offset) {
    Point center = grid_.center(cell);
    center[axis_] = grid_.position(axis_, cell[axis_] + offset);
    // Along a line it costs little to resolve a smooth flow that is too fine for one Gauss rule.
    return (has_breaks_ || grid_.dimension == 2 ? piecewise_mean : smooth_mean)(
        [&](const Point& point) { return formula_.at(point); }, center, widths_);
  }

  Evaluator formula_;
  const Grid& grid_;
  int axis_;
  bool has_breaks_;
  Point widths_{};
};

double& flow(const HostField& material, int axis, FlowField field, const Index3& cell) {
  return material(flow_component(material.layout.dimension, axis, field), cell);
}

void make_along(const FieldSource& source, const Grid& grid, const HostField& material) {
  const int axis = source.component;
  in_parallel(material.block.extent().product(), [&](Offset begin, Offset end) {
    std::optional<FaceMeans> means;
    if (!source.data) means.emplace(source.formula, grid, axis);
    for_cells(material.block, begin, end, [&](const Index3& cell) {
      for (const int side : {0, 1}) {
        Index3 neighbour = cell;
        neighbour[axis] += 2 * side - 1;
        const double own = material(axis, cell);
        const double value = means ? (*means)(cell, side) : 0.5 * (own + material(axis, neighbour));
        flow(material, axis, static_cast<FlowField>(side), cell) =
            std::isfinite(value) ? value : own;  // as for 1 / x, on a grid that starts at 0
      }
    });
  });
}

/// Only what the later sweeps take back counts, which is all unless the flow has a divergence.
void make_split_gains(const Grid& grid, const HostField& material) {
  for_cells(material.block, [&](const Index3& cell) {
    Point gain{};
    for (int axis = 0; axis < grid.dimension; ++axis) {
      gain[axis] = (flow(material, axis, FlowField::lower_velocity, cell) -
                    flow(material, axis, FlowField::upper_velocity, cell)) /
                   grid.spacing(axis);
    }
    const Point so_far{gain[0], gain[0] + gain[1], 0};
    const Point later_loss{-gain[1] - gain[2], -gain[2], 0};
    for (int axis = 0; axis < grid.dimension; ++axis) {
      flow(material, axis, FlowField::split_gain, cell) = std::clamp(
          so_far[axis], std::min(later_loss[axis], 0.0), std::max(later_loss[axis], 0.0));
    }
  });
}

}  // namespace

int stored_materials(const Problem& problem) {
  const int dimension = problem.grid.dimension;
  return problem.model.has_face_velocities
             ? flow_component(dimension, dimension, FlowField::lower_velocity)
             : static_cast<int>(problem.material_names.size());
}

void make_face_velocities(const Problem& problem, const HostField& material) {
  for (const FieldSource& source : problem.material) {
    if (source.component < problem.grid.dimension) make_along(source, problem.grid, material);
  }
  make_split_gains(problem.grid, material);
}

}  // namespace sharpwave
