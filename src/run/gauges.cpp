#include "run/gauges.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/world.hpp"

namespace sharpwave {

Gauges::Gauges(Solver& solver)
    : solver_(solver),
      columns_(solver.problem().output_names()),
      fields_(solver.problem().output_fields, solver.problem(), solver.material()) {
  const Problem& problem = solver.problem();
  const Grid& grid = problem.grid;

  std::vector<Index3> cells;
  for (const Gauge& gauge : problem.gauges) {
    for (int corner = 0; corner < 1 << grid.dimension; ++corner) {
      Corner next{{0, 0, 0}, 1.0};
      for (int axis = 0; axis < grid.dimension; ++axis) {
        // In the outer half of an end cell, the line through the last two centres goes on.
        const double index = (gauge.position[axis] - grid.lower[axis]) / grid.spacing(axis) - 0.5;
        const int last = grid.cells[axis] - 1;
        const int below = std::clamp(static_cast<int>(std::floor(index)), 0, std::max(last - 1, 0));
        const int is_above = corner >> axis & 1;
        next.cell[axis] = std::min(below + is_above, last);
        next.weight *= is_above == 1 ? index - below : 1 - (index - below);
      }
      corners_.push_back(next);
      if (solver.material().block.contains(next.cell)) cells.push_back(next.cell);
    }
  }
  solver.watch(cells);
}

std::string Gauges::header() const {
  std::string line = "time";
  for (const Gauge& gauge : solver_.problem().gauges) {
    for (const std::string& column : columns_) line += fmt::format(",{}.{}", gauge.name, column);
  }
  return line + "\n";
}

void Gauges::sample() {
  times_.push_back(solver_.time());
  solver_.sample_watched();
}

/// By sample, then by corner, then by column.
std::vector<double> Gauges::corner_values() {
  const std::vector<double> samples = solver_.drain_watched();
  const int variables = solver_.problem().model.num_variables();
  std::vector<double> values(times_.size() * corners_.size() * columns_.size());
  const double* q = samples.data();
  double* to = values.data();
  for (const double time : times_) {
    for (const Corner& corner : corners_) {
      if (solver_.material().block.contains(corner.cell)) {
        const std::vector<double>& extra = fields_(time, corner.cell, q);
        std::copy(extra.begin(), extra.end(), std::copy_n(q, variables, to));
        q += variables;
      }
      to += columns_.size();
    }
  }
  world::add_up(values.data(), values.size());  // each has one owner, and is zero elsewhere
  return values;
}

std::string Gauges::drain() {
  const std::vector<double> values = corner_values();
  const std::size_t per_gauge = std::size_t{1} << solver_.problem().grid.dimension;
  std::string lines;
  const double* value = values.data();
  for (const double time : times_) {
    lines += fmt::format("{}", time);
    for (std::size_t first = 0; first < corners_.size(); first += per_gauge) {
      std::vector<double> reading(columns_.size());
      for (std::size_t corner = first; corner < first + per_gauge; ++corner) {
        for (double& column : reading) column += corners_[corner].weight * *value++;
      }
      lines += fmt::format(",{}", fmt::join(reading, ","));
    }
    lines += '\n';
  }
  times_.clear();
  return lines;
}

}  // namespace sharpwave
