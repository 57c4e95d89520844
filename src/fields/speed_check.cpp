#include "fields/speed_check.hpp"

#include <cmath>

#include "base/world.hpp"

namespace sharpwave {
namespace {

void add_extreme_cells(const HostField& field, std::vector<Index3>& cells) {
  for (int c = 0; c < field.layout.components; ++c) {
    Index3 least = field.block.begin;
    Index3 most = least;
    for_cells(field.block, [&](const Index3& cell) {
      if (field(c, cell) < field(c, least)) least = cell;
      if (field(c, cell) > field(c, most)) most = cell;
    });
    cells.insert(cells.end(), {least, most});
  }
}

}  // namespace

Offset affordable_cells(int variables) {
  return static_cast<Offset>(20 + 5e5 / std::pow(variables, 3));
}

void add_spread_cells(const Box& block, Offset first, Offset count, std::vector<Index3>& cells) {
  const auto all = static_cast<double>(block.extent().product());
  // Steps of the golden ratio fall in line with no row.
  for (Offset n = first; n < first + count; ++n) {
    const double share = std::fmod(static_cast<double>(n) * 0.6180339887498949, 1.0);
    cells.push_back(block.cell(static_cast<Offset>(share * all)));
  }
}

std::optional<std::string> first_exceeded_speeds(
    const Problem& problem, const std::vector<Index3>& cells,
    const std::function<void(std::size_t, double*, double*)>& read) {
  const int variables = problem.model.num_variables();
  std::vector<double> state(variables + problem.material_names.size());
  std::vector<double> tried;
  std::optional<std::string> found;
  for (std::size_t n = 0; n < cells.size() && !found; ++n) {
    read(n, state.data(), state.data() + variables);
    if (state == tried) continue;
    tried = state;
    const auto fault_in = [&](const std::string& place) {
      return problem.model.exceeded_speeds(state.data(), state.data() + variables, place);
    };
    // To describe a cell costs more than to try it.
    if (fault_in("")) found = fault_in(problem.grid.describe(cells[n]));
  }
  return world::first_of(found);
}

std::optional<std::string> find_exceeded_speeds(const Problem& problem, const HostField& material,
                                                const HostField& q) {
  std::vector<Index3> cells;
  add_extreme_cells(q, cells);
  add_extreme_cells(material, cells);
  const Offset count = affordable_cells(q.layout.components);
  if (count >= q.block.extent().product()) {
    for_cells(q.block, [&](const Index3& cell) { cells.push_back(cell); });
  } else {
    add_spread_cells(q.block, 0, count, cells);
  }
  return first_exceeded_speeds(problem, cells, [&](std::size_t n, double* state, double* medium) {
    q.read(cells[n], state);
    material.read(cells[n], medium);
  });
}

}  // namespace sharpwave
