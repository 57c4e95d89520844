#include "run/gauges.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/world.hpp"

namespace sharpwave {
namespace {

/// The cell of the grid that an index past a periodic side stands for.
Index3 wrapped(Index3 cell, const Grid& grid) {
  for (int axis = 0; axis < 3; ++axis)
    cell[axis] = (cell[axis] % grid.cells[axis] + grid.cells[axis]) % grid.cells[axis];
  return cell;
}

/// The cells within `margin` of a box, as far as the grid goes or repeats.
Box widened(Box box, int margin, const Grid& grid, const Periodicity& periodic) {
  for (int axis = 0; axis < grid.dimension; ++axis) {
    box.begin[axis] -= margin;
    box.end[axis] += margin;
    if (periodic[axis]) continue;
    box.begin[axis] = std::max(box.begin[axis], 0);
    box.end[axis] = std::min(box.end[axis], grid.cells[axis]);
  }
  return box;
}

/// The material of a box, from whichever ranks hold it.
OwnedField material_in(const Box& box, const HostField& own, const Grid& grid) {
  OwnedField field(Layout(grid.dimension, box.extent(), own.layout.components, 0), box);
  for_cells(box, [&](const Index3& cell) {
    const Index3 source = wrapped(cell, grid);
    for (int m = 0; m < own.layout.components && own.block.contains(source); ++m)
      field(m, cell) = own(m, source);
  });
  world::add_up(field.values, field.layout.size);
  return field;
}

}  // namespace

Gauges::Gauges(Solver& solver)
    : solver_(solver),
      problem_(solver.problem()),
      point_(problem_),
      fields_(problem_.output_fields, problem_, solver.material()),
      inputs_(first_cell_input + problem_.material_names.size() +
              problem_.model.field_names().size()) {
  const HostField& material = solver.material();
  const Interfaces interfaces(problem_, material);
  stencils_[periodicity_of(problem_.boundaries)];
  for (const Event& event : problem_.events) stencils_[periodicity_of(event.boundaries)];
  for (auto& [periodic, by_gauge] : stencils_) {
    for (const Gauge& gauge : problem_.gauges)
      by_gauge.push_back(stencils_of(gauge, periodic, interfaces));
  }

  std::vector<Index3> own;
  std::vector<double> own_material;
  for (const Index3& cell : cells_) {
    if (!material.block.contains(cell)) continue;
    own.push_back(cell);
    for (int m = 0; m < material.layout.components; ++m) own_material.push_back(material(m, cell));
  }
  material_ = from_all_ranks(own_material, 1, problem_.material_names.size());
  solver.watch(own);
}

Gauges::Stencils Gauges::stencils_of(const Gauge& gauge, const Periodicity& periodic,
                                     const Interfaces& interfaces) {
  constexpr double on_face = 1e-9;  // of a cell
  const Grid& grid = problem_.grid;
  Point index{};
  Box touched{{0, 0, 0}, {1, 1, 1}};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    index[axis] = (gauge.position[axis] - grid.lower[axis]) / grid.spacing(axis);
    index[axis] = std::min(index[axis], static_cast<double>(grid.cells[axis]));
    touched.begin[axis] = static_cast<int>(std::floor(index[axis] - on_face));
    touched.end[axis] = static_cast<int>(std::floor(index[axis] + on_face)) + 1;
  }
  touched = widened(touched, 0, grid, periodic);

  const int width = std::max(problem_.scheme.order, 5);
  const Box region = widened(touched, width + 1, grid, periodic);
  std::optional<OwnedField> material;
  if (interfaces.may_exist()) material = material_in(region, solver_.material(), grid);

  Stencils stencils;
  for_cells(touched, [&](const Index3& own) {
    const auto from_own = [&](const Index3& step) {
      return Index3{own[0] + step[0], own[1] + step[1], own[2] + step[2]};
    };
    const Box box =
        grow_stencil(grid.dimension, width, [&](const Index3& step, int axis, int side) {
          Index3 cell = from_own(step);
          if (!region.contains(cell)) return false;
          if (side > 0) --cell[axis];  // the one before the face that is crossed
          return !material || !interfaces.follows(*material, cell, axis,
                                                  std::max(cell[axis] - 2, region.begin[axis]),
                                                  std::min(cell[axis] + 3, region.end[axis] - 1));
        });
    Point offset{};
    for (int axis = 0; axis < grid.dimension; ++axis) offset[axis] = index[axis] - own[axis] - 0.5;
    Stencil stencil{offset, {grid.dimension, box, offset}, {}};
    for_cells(box, [&](const Index3& step) {
      stencil.cells.push_back(place_of(wrapped(from_own(step), grid)));
    });
    stencils.push_back(std::move(stencil));
  });
  return stencils;
}

std::size_t Gauges::place_of(const Index3& cell) {
  const auto [entry, is_new] =
      places_.emplace(place_in({{0, 0, 0}, problem_.grid.cells}, cell), cells_.size());
  if (is_new) cells_.push_back(cell);
  return entry->second;
}

std::string Gauges::header() const {
  std::string line = "time";
  for (const Gauge& gauge : problem_.gauges) {
    for (const std::string& column : problem_.output_names())
      line += fmt::format(",{}.{}", gauge.name, column);
  }
  return line + "\n";
}

void Gauges::sample() {
  moments_.push_back({solver_.time(), periodicity_of(solver_.boundaries())});
  solver_.sample_watched();
}

bool Gauges::is_full() const {
  return moments_.size() >= 256 || moments_.size() * cells_.size() >= 1U << 19U;
}

/// By sample, then by cell, then by component. `own` has only the cells of this rank.
std::vector<double> Gauges::from_all_ranks(const std::vector<double>& own, std::size_t samples,
                                           std::size_t components) const {
  const Box& block = solver_.material().block;
  std::vector<double> values(samples * cells_.size() * components);
  auto from = own.begin();
  for (std::size_t n = 0; n < samples * cells_.size(); ++n) {
    if (!block.contains(cells_[n % cells_.size()])) continue;
    // To add to zero turns -0 into 0, as the sum over several ranks does.
    for (std::size_t c = 0; c < components; ++c) values[n * components + c] += *from++;
  }
  world::add_up(values.data(), values.size());  // each has one owner, and is zero elsewhere
  return values;
}

/// The variables, then the output's fields.
std::vector<double> Gauges::reading(const Gauge& gauge, const Stencils& stencils, double time,
                                    const CellSample& sample) {
  const std::size_t variables = problem_.model.variables.size();
  const auto depth = [&](const Stencil& side) { return sample.q[side.own_cell() * variables]; };
  double deepest = 0;
  for (const Stencil& stencil : stencils) deepest = std::max(deepest, depth(stencil));

  std::ranges::copy(gauge.position, inputs_.begin());
  inputs_[time_input] = time;
  const double* q = inputs_.data() + first_cell_input + problem_.material_names.size();
  std::vector<double> means(variables + problem_.output_fields.size());
  int sides = 0;
  for (const Stencil& stencil : stencils) {
    if (problem_.model.may_run_dry() && depth(stencil) < subcell::dry_ratio * deepest) continue;
    point_.evaluate(stencil, sample, inputs_.data() + first_cell_input);
    const std::vector<double>& fields = fields_.of(inputs_);
    for (std::size_t n = 0; n < means.size(); ++n)
      means[n] += n < variables ? q[n] : fields[n - variables];
    ++sides;
  }
  for (double& mean : means) mean /= sides;
  return means;
}

std::string Gauges::lines_of(const std::vector<Moment>& moments, CellSample sample) {
  std::string lines;
  for (const Moment& moment : moments) {
    lines += fmt::format("{}", moment.time);
    auto stencils = stencils_.at(moment.periodic).begin();
    for (const Gauge& gauge : problem_.gauges)
      lines += fmt::format(",{}", fmt::join(reading(gauge, *stencils++, moment.time, sample), ","));
    lines += '\n';
    sample.q += cells_.size() * problem_.model.variables.size();
    if (problem_.material_moves())
      sample.material += cells_.size() * problem_.material_names.size();
  }
  return lines;
}

std::function<std::string()> Gauges::drain() {
  const std::size_t samples = moments_.size();
  const auto q = std::make_shared<std::vector<double>>(
      from_all_ranks(solver_.drain_watched(), samples, problem_.model.variables.size()));
  if (problem_.material_moves()) {
    material_ =
        from_all_ranks(solver_.drain_watched_material(), samples, problem_.material_names.size());
  }
  return [this, q, material = material_, moments = std::exchange(moments_, {})] {
    return lines_of(moments, {q->data(), material.data()});
  };
}

}  // namespace sharpwave
