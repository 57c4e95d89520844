// What the balance kernel is asked to do.
#pragma once

#include "kernels/grid/boundary.hpp"
#include "kernels/grid/side_fields.hpp"
#include "kernels/grid/source_map.hpp"

namespace sharpwave {

struct BalanceJob {
  GhostPlan plan;  // of the sides that the source acts on
  Field q, material, source;
  SourceMap map;
  SideFields kept;
  Borrowed<const double> values;
  double widths[3];
  bool has_capacity;
  /// The time by which the source is ahead of a split sweep.
  double lead;
  bool is_first;  // the held shares are then noted
};

}  // namespace sharpwave
