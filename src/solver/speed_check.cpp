#include "solver/speed_check.hpp"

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

std::vector<Index3> cells_to_try(const HostField& material, const HostField& q, Search search) {
  std::vector<Index3> cells;
  add_extreme_cells(q, cells);
  add_extreme_cells(material, cells);
  const Offset all = q.block.extent().product();
  const auto affordable = static_cast<Offset>(20 + 5e5 / std::pow(q.layout.components, 3));
  const Offset count = search == Search::thorough ? affordable : std::min(affordable, all) / 50;
  if (count >= all) {
    for_cells(q.block, [&](const Index3& cell) { cells.push_back(cell); });
    return cells;
  }
  for (Offset n = 0; n < count; ++n) {  // steps of the golden ratio fall in line with no row
    const double share = std::fmod(static_cast<double>(n) * 0.6180339887498949, 1.0);
    cells.push_back(q.block.cell(static_cast<Offset>(share * static_cast<double>(all))));
  }
  return cells;
}

}  // namespace

std::optional<std::string> find_exceeded_speeds(const Problem& problem, const HostField& material,
                                                const HostField& q, Search search) {
  const int variables = q.layout.components;
  std::vector<double> state(variables + material.layout.components);
  std::vector<double> tried;
  std::optional<std::string> found;
  for (const Index3& cell : cells_to_try(material, q, search)) {
    q.read(cell, state.data());
    material.read(cell, state.data() + variables);
    if (state == tried) continue;
    tried = state;
    found = problem.model.exceeded_speeds(state.data(), state.data() + variables,
                                          problem.grid.describe(cell));
    if (found) break;
  }
  return world::first_of(found);
}

}  // namespace sharpwave
