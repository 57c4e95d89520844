#include "solver/sampler.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/parallel.hpp"
#include "data/resample.hpp"
#include "solver/quadrature.hpp"

namespace sharpwave {

Sampler::Sampler(const FieldSource& source, const Problem& problem)
    : evaluator_(source.formula), resolves_jumps_(source.resolves_jumps) {
  for (int axis = 0; axis < 3; ++axis) {
    if (source.sampling == Sampling::average && source.formula.uses[axis]) {
      spacing_[axis] = problem.grid.spacing(axis);
    }
  }
}

void Sampler::set_material(const HostField& material, const Index3& cell) {
  if (formula().inputs.size() > first_cell_input) {
    material.read(cell, &evaluator_.input(first_cell_input));
  }
}

double Sampler::operator()(const Point& center, int flat_axis) {
  Point widths = spacing_;
  if (flat_axis >= 0) widths[flat_axis] = 0;
  return (resolves_jumps_ ? piecewise_mean : smooth_mean)(
      [&](const Point& point) { return evaluator_.at(point); }, center, widths);
}

void sample_fields(const FieldSources& sources, const Problem& problem, double time,
                   const HostField& material, const HostField& field) {
  for (const FieldSource& source : sources) {
    if (source.data) {
      const Resampling mean = source.resolves_jumps ? Resampling::layers : Resampling::mean;
      resample(*source.data, problem.grid,
               source.sampling == Sampling::center ? Resampling::center : mean, field,
               source.component);
      continue;
    }
    in_parallel(field.block.extent().product(), [&](Offset begin, Offset end) {
      Sampler sampler(source, problem);
      sampler.set_time(time);
      for_cells(field.block, begin, end, [&](const Index3& cell) {
        sampler.set_material(material, cell);
        const double value = sampler(problem.grid.center(cell));
        if (!std::isfinite(value)) {
          source.formula.origin.refuse(
              fmt::format("is not finite ({}) in {}", value, problem.grid.describe(cell)));
        }
        field(source.component, cell) = value;
      });
    });
  }
}

}  // namespace sharpwave
