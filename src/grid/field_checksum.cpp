#include "grid/field_checksum.hpp"

#include <atomic>

#include "base/parallel.hpp"

namespace sharpwave {

std::int64_t checksum_of(const Grid& grid, const HostField& field, int component) {
  Box rows = field.block;
  const int length = rows.extent()[0];
  rows.end[0] = rows.begin[0] + 1;
  std::atomic<std::int64_t> all{0};
  const auto add_rows = [&](Offset begin, Offset end) {
    Checksum sum;
    for_cells(rows, begin, end, [&](const Index3& cell) {
      const double* row = &field(component, cell);
      const Offset first = cell[0] + grid.cells[0] * (cell[1] + Offset{grid.cells[1]} * cell[2]);
      for (int i = 0; i < length; ++i) sum.add(first + i, row[i]);
    });
    all += sum.value;
  };
  // The parts of a frame that is written behind the steps are smaller, and start no threads.
  if (field.block.extent().product() < 1 << 20) {
    add_rows(0, rows.extent().product());
  } else {
    in_parallel(rows.extent().product(), add_rows, length);
  }
  return whole_of({all & static_cast<std::int64_t>(Checksum::mask)});
}

}  // namespace sharpwave
