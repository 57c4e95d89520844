#include "fields/sampler.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/interrupt.hpp"
#include "base/notice.hpp"
#include "base/parallel.hpp"
#include "fields/quadrature.hpp"
#include "formula/calculus.hpp"
#include "grid/resample.hpp"

namespace sharpwave {
namespace {

int integrated_axes(const CellMeans& means) {
  return 3 - static_cast<int>(std::count(means.widths.begin(), means.widths.end(), 0.0));
}

/// One expression for a cell's whole quadrature. Its outputs are the mean, and whether the cell
/// must be done again point by point: because a condition changes inside it, or because so large an
/// expression would not fit in memory.
Expression whole_quadrature(const CellMeans& means, int input_count) {
  const Expression& formula = means.expression;
  const int axes = integrated_axes(means);
  Graph graph;
  if (static_cast<double>(formula.nodes.size()) * std::pow(5, axes) > 1e6 ||
      (means.resolves_jumps && axes == 1))
    return graph.extract({graph.number(0), graph.number(1)});

  const Terms inputs = graph.inputs(input_count);
  const Terms at_center = graph.insert_nodes(formula, inputs);
  Term is_broken = graph.number(0);
  std::vector<bool> is_seen;
  const auto value_at = [&](const Terms& point) {
    const Terms here = graph.insert_nodes(formula, point);
    for (std::size_t n = 0; n < here.size() && means.resolves_jumps; ++n) {
      if (!formula.nodes[n].can_jump()) continue;
      const Term differs = graph.operation(Op::not_equal, here[n], at_center[n]);
      is_seen.resize(std::max<std::size_t>(is_seen.size(), differs.id + 1));
      if (!is_seen[differs.id]) is_broken = is_broken + differs;
      is_seen[differs.id] = true;
    }
    return here[formula.outputs[0]];
  };
  const Term mean = cell_mean(value_at, inputs, means.widths);
  for_cells({{0, 0, 0}, {2, 2, 2}}, [&](const Index3& corner) {
    Terms point = inputs;
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = point[axis] + (2 * corner[axis] - 1) * probe_limit * means.widths[axis];
    value_at(point);
  });
  return graph.extract({mean, is_broken});
}

/// One thread's means, a batch of cells at a time.
class BatchOfCells {
 public:
  BatchOfCells(const CellMeans& means, const Expression& quadrature, int inputs, const Grid& grid,
               const HostField& material)
      : means_(means),
        grid_(grid),
        material_(material),
        inputs_(inputs),
        program_(quadrature, inputs, Program::batch),
        pointwise_(means.expression, inputs) {
    program_.fill_input(time_input, means.time);
    pointwise_.input(time_input) = means.time;
  }

  void evaluate(Offset begin, Offset end) {
    int n = 0;
    for_cells(material_.block, begin, end, [&](const Index3& cell) {
      for (int input = 0; input < inputs_; ++input) {
        if (input != time_input && program_.reads(input))
          program_.input(input)[n] = value_of(input, cell);
      }
      ++n;
    });
    program_.run(n);
  }

  bool is_pending(int n) { return program_.output(1)[n] != 0; }

  /// Of the batch's n-th cell.
  double mean(int n, const Index3& cell) {
    if (!is_pending(n)) return program_.output(0)[n];
    for (int input = first_cell_input; input < inputs_; ++input)
      pointwise_.input(input) = value_of(input, cell);
    return (means_.resolves_jumps ? piecewise_mean : smooth_mean)(
        [&](const Point& point) { return pointwise_.at(point); },
        {value_of(0, cell), value_of(1, cell), value_of(2, cell)}, means_.widths);
  }

 private:
  double value_of(int input, const Index3& cell) const {
    return input < 3 ? grid_.position(input, cell[input] + 0.5 + means_.shift[input])
                     : material_(input - first_cell_input, cell);
  }

  const CellMeans& means_;
  const Grid& grid_;
  const HostField& material_;
  int inputs_;
  Program program_;
  Evaluator pointwise_;
};

}  // namespace

Point sampling_widths(const FieldSource& source, const Grid& grid) {
  Point widths{};
  for (int axis = 0; axis < 3; ++axis) {
    if (source.sampling == Sampling::average && source.formula.uses[axis])
      widths[axis] = grid.spacing(axis);
  }
  return widths;
}

void for_cell_means(const CellMeans& means, const Grid& grid, const HostField& material,
                    const std::function<void(const Index3&, double)>& take) {
  const int inputs = std::max(first_cell_input, means.expression.input_count());
  const Expression quadrature = whole_quadrature(means, inputs);
  SetUpMeter meter(means.name, material.block.extent().product());
  in_parallel(material.block.extent().product(), [&](Offset begin, Offset end) {
    BatchOfCells batch(means, quadrature, inputs, grid, material);
    for (Offset first = begin; first < end; first += Program::batch) {
      const Offset last = std::min(first + Program::batch, end);
      batch.evaluate(first, last);
      int n = 0;
      for_cells(material.block, first, last, [&](const Index3& cell) {
        if (batch.is_pending(n)) stop_if_interrupted();
        take(cell, batch.mean(n++, cell));
      });
      meter.advance(n);
    }
  });
}

void sample_fields(const FieldSources& sources, const Problem& problem, double time,
                   const HostField& material, const HostField& field) {
  const Grid& grid = problem.grid;
  for (const FieldSource& source : sources) {
    if (source.data) {
      const Resampling mean = source.resolves_jumps ? Resampling::layers : Resampling::mean;
      resample(*source.data, grid, source.sampling == Sampling::center ? Resampling::center : mean,
               field, source.component);
      continue;
    }
    const Formula& formula = source.formula;
    const CellMeans means{formula.origin.key, formula.expression, sampling_widths(source, grid),
                          source.resolves_jumps, time};
    for_cell_means(means, grid, material, [&](const Index3& cell, double value) {
      if (!std::isfinite(value))
        formula.origin.refuse(fmt::format("is not finite ({}) in {}", value, grid.describe(cell)));
      field(source.component, cell) = value;
    });
  }
}

}  // namespace sharpwave
