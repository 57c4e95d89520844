#include "grid/extent.hpp"

#include <mutex>

#include "base/parallel.hpp"

namespace sharpwave {

Extent extent_of(const HostField& field, int component) {
  Extent all{HUGE_VAL, -HUGE_VAL};
  std::mutex mutex;
  in_parallel(field.block.extent().product(), [&](Offset begin, Offset end) {
    Extent own{HUGE_VAL, -HUGE_VAL};
    for_cells(field.block, begin, end, [&](const Index3& cell) {
      own = {std::min(own.least, field(component, cell)),
             std::max(own.most, field(component, cell))};
    });
    const std::lock_guard lock(mutex);
    all = {std::min(all.least, own.least), std::max(all.most, own.most)};
  });
  return of_all_ranks(all);
}

}  // namespace sharpwave
