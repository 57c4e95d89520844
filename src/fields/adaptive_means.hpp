// Cell means of a function of position that may be far narrower than a cell.
//
// Interval arithmetic finds where the function is negligible, and where samples could miss
// something. Those cells are cut in halves, again and again, and the pieces are integrated by
// Gauss's rule. So the cost follows the size of the function's support, and not that of the grid.
#pragma once

#include <optional>
#include <vector>

#include "formula/peak.hpp"
#include "grid/grid.hpp"

namespace sharpwave {

struct CellMoments {
  Index3 cell;  // along an axis that the function does not depend on, the first of the block
  double mean;
  Point slopes;  // of the nearest linear function, for each cell width
};

/// For the cells of a block where the function is above 1e-20 of its peak. Nothing if it is too
/// fine to be integrated. All ranks call this alike, and no mean depends on their number.
std::optional<std::vector<CellMoments>> adaptive_means(const Expression& function, const Grid& grid,
                                                       const Box& block);

/// The cells in which the function's Enclosure::roughness is above a limit, unless it is slight.
std::vector<Index3> rough_cells(const Expression& function, const Grid& grid, const Box& block,
                                double limit);

/// Whether a block is the first along the axes that the function does not depend on. The others
/// repeat its cells.
bool is_first_copy(const Expression& function, const Box& block);

}  // namespace sharpwave
