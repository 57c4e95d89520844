#pragma once

#include "base/checksum.hpp"
#include "base/world.hpp"
#include "grid/grid.hpp"
#include "grid/host_field.hpp"

namespace sharpwave {

/// The sum of all ranks' parts.
inline std::int64_t whole_of(Checksum part) {
  world::add_up(&part.value, 1);
  return part.value & static_cast<std::int64_t>(Checksum::mask);
}

/// Of one component over the whole grid, x running fastest. All ranks call it.
inline std::int64_t checksum_of(const Grid& grid, const HostField& field, int component) {
  Checksum sum;
  Box rows = field.block;
  rows.end[0] = rows.begin[0] + 1;
  for_cells(rows, [&](const Index3& cell) {
    const double* row = &field(component, cell);
    const Offset first = cell[0] + grid.cells[0] * (cell[1] + Offset{grid.cells[1]} * cell[2]);
    for (int i = 0; i < field.block.extent()[0]; ++i) sum.add(first + i, row[i]);
  });
  return whole_of(sum);
}

}  // namespace sharpwave
