// Filling ghost cells from the blocks of other ranks.
#pragma once

#include <vector>

#include "base/world.hpp"
#include "device/device_field.hpp"
#include "device/partition.hpp"
#include "kernels/grid/field.hpp"

namespace sharpwave {

class Halo {
 public:
  /// Takes over those sides of `plan` that have a neighbour, and leaves them without columns.
  Halo(GhostPlan& plan, const Neighbours& neighbours, const Layout& layout,
       const TestSwitches& switches);

  /// Packs the cells that the neighbours need, and sends them off.
  void start(const Field& field);
  /// Waits for the neighbours' cells, and puts them in place.
  void finish(const Field& field);

 private:
  GhostPlan plan_;
  bool is_staged_;  // through the host
  Pinned<double> outgoing_;
  Pinned<double> incoming_;
  std::vector<world::Exchange::Message> sent_;
  std::vector<world::Exchange::Message> received_;
  world::Exchange exchange_;
};

}  // namespace sharpwave
