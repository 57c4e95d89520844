// Ranges and totals of the fields on the device. Only the few numbers that are asked for come back.
#pragma once

#include "grid/extent.hpp"
#include "kernels/grid/field.hpp"
#include "precision/float_fit.hpp"

namespace sharpwave {

/// Of this rank's block, with cells numbered within it.
struct Range {
  Extent extent;
  Index3 least_at, most_at;
};

Range range_of(const Field& field, int component);

/// Over all ranks, which all call this.
StateExtents state_extents(const Problem& problem, const Units& units, const Field& q,
                           const Field& material);

/// Σ κ q ΔV of a variable over all ranks, which all call this. In radial geometry a cell is a ring.
double total_of(const Problem& problem, const Box& block, const Field& q, const Field& material,
                int variable);

}  // namespace sharpwave
