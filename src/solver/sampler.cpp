#include "solver/sampler.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/parallel.hpp"
#include "data/resample.hpp"

namespace sharpwave {
namespace {

/// Five-point Gauss-Legendre quadrature, of order 10, on a cell of width 1: the nodes other than
/// the centre come in pairs, at ±offset.
struct NodePair {
  double offset;
  double weight;
};

const std::array<NodePair, 2> gauss_pairs{{
    {std::sqrt(5 - 2 * std::sqrt(10.0 / 7)) / 6, (322 + 13 * std::sqrt(70.0)) / 1800},
    {std::sqrt(5 + 2 * std::sqrt(10.0 / 7)) / 6, (322 - 13 * std::sqrt(70.0)) / 1800},
}};

}  // namespace

Sampler::Sampler(const FieldSource& source, const Problem& problem) : evaluator_(source.formula) {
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
  for (int axis = 0; axis < 3; ++axis) evaluator_.input(axis) = center[axis];
  return average(2, center, flat_axis);
}

/// Averages over the axes up to `axis`. Summed as departures from the centre's value, a constant
/// is its own average to the bit, and mirrored cells have equal averages.
double Sampler::average(int axis, const Point& center, int flat_axis) {
  while (axis >= 0 && (spacing_[axis] == 0 || axis == flat_axis)) --axis;
  if (axis < 0) return evaluator_();
  const auto at = [&](double offset) {
    evaluator_.input(axis) = center[axis] + offset * spacing_[axis];
    return axis == 0 ? evaluator_() : average(axis - 1, center, flat_axis);
  };
  const double middle = at(0);
  double departure = 0;
  for (const NodePair& pair : gauss_pairs) {
    departure += pair.weight * ((at(-pair.offset) - middle) + (at(pair.offset) - middle));
  }
  return middle + departure;
}

void sample_fields(const FieldSources& sources, const Problem& problem, double time,
                   const HostField& material, const HostField& field) {
  for (const FieldSource& source : sources) {
    if (source.data) {
      resample(*source.data, problem.grid, source.sampling == Sampling::center, field,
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
