// Evaluates formulas of the problem file in every cell: a source, or a material that moves.
#pragma once

#include "kernels/launch/formula_job.hpp"
#include "kernels/launch/launch.hpp"
#include "kernels/numbers/maths.hpp"

namespace sharpwave {

/// What the formulas can read of a cell, and of the cells next to it along an axis.
template <class Real>
struct FormulaCell {
  const FormulaJob& job;
  Index3 cell;

  SHARPWAVE_INLINE Real index(int axis) const {
    const int first = job.first[axis] + cell[axis];
    return axis == 0 ? lane_indices<Real>(first) : Real(static_cast<double>(first));
  }

  SHARPWAVE_INLINE Real variable(int v, int axis, int k) const {
    return job.q(v, cell).template get<Real>(k * job.q.layout.stride(axis));
  }

  SHARPWAVE_INLINE Real material(int m, int axis, int k) const {
    return job.material(m, cell).template get<Real>(k * job.material.layout.stride(axis));
  }

  SHARPWAVE_INLINE Real data(int n) const { return load<Real>(job.data.at(n, cell)); }
};

/// `Formulas::values` gives a number for each `component(n)` of the field, and then, if it
/// `has_rate`, the share of the CFL number that a unit of time takes.
template <class Formulas, class Shape>
struct FormulaKernel {
  using Real = typename Shape::Real;
  static constexpr int width = lanes<Real>;
  FormulaJob job;
  Tiling tiling;
  Vec<double, Formulas::numbers> numbers;

  SHARPWAVE_INLINE void operator()(const Team<Shape>& team) const {
    [[maybe_unused]] const FlushSubnormals flush{};
    Real rate(0.0);
    const int end = tiling.first_tile(team.number + 1, team.count);
    for (int n = tiling.first_tile(team.number, team.count); n < end; ++n) {
      const Box tile = tiling.tile(n);
      for (int k = tile.begin[2]; k < tile.end[2]; ++k) {
        for (int j = tile.begin[1]; j < tile.end[1]; ++j) {
          for (int i = tile.begin[0] + team.rank() * width; i < tile.end[0];
               i += team.size() * width) {
            auto inside = lane_indices<Real>(i) < static_cast<double>(tile.end[0]);
            rate = max(rate, select(inside, evaluate({i, j, k}), 0.0));
          }
        }
      }
    }
    if constexpr (Formulas::has_rate) {
      team.offer_largest(largest_lane(rate),
                         [&](double largest) { job.report(0).raise_source_rate(largest); });
    }
  }

  SHARPWAVE_INLINE Real evaluate(const Index3& cell) const {
    auto values = Formulas::values(FormulaCell<Real>{job, cell}, numbers.entries);
    SHARPWAVE_UNROLL
    for (int n = 0; n < Formulas::components; ++n)
      job.to(Formulas::component(n), cell).set(values[n]);
    return values[decltype(values)::size - 1];
  }
};

template <class Formulas, class Shape = NativeShape>
void run_formulas(const FormulaJob& job, const Box& cells, const double* numbers) {
  static const std::string name = "sharpwave::formulas";
  const int teams = plan_teams<Shape, 0, FormulaKernel<Formulas, Shape>>(job.to.layout).teams;
  FormulaKernel<Formulas, Shape> kernel{
      job, make_tiling<Shape>(cells, job.to.layout.dimension, teams), {}};
  std::copy_n(numbers, Formulas::numbers, kernel.numbers.entries);
  for_each_team<Shape, 0>(name, std::min(teams, kernel.tiling.size()), kernel);
}

}  // namespace sharpwave
