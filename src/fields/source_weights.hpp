// The cell means of a source's factors of position, laid out for the device.
#pragma once

#include "fields/source_form.hpp"
#include "grid/host_field.hpp"
#include "kernels/grid/source_map.hpp"

namespace sharpwave {

/// See SourcePieces.
struct SourceWeights {
  std::vector<Index3> cells;  // within the block
  std::vector<Offset> first_parts;
  std::vector<SourcePieces::Part> parts;
  std::vector<double> weights;
  /// Whether the source acts in a cell that touches a side of the grid, on any rank.
  std::array<bool, max_sides> meets_side{};
  /// From 0 to 1, how far it does so with a term whose formula stops beyond that side.
  std::array<double, max_sides> ending{};
  std::vector<double> sizes;  ///< the largest mean of each term's a, in the block
};

/// Refuses a factor that is not finite or cannot be integrated. All ranks call this.
SourceWeights source_weights(const SourceForm& form, const Grid& grid, const Layout& layout,
                             const Box& block);

/// Roughly the largest rate at which the terms raise each variable from 0, in the block. All ranks
/// call this.
std::vector<double> driving_rates(const SourceForm& form, const SourceWeights& weights,
                                  const Problem& problem, const HostField& material);

}  // namespace sharpwave
