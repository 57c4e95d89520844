// From formulas to cell values.
#pragma once

#include <functional>

#include "fields/quadrature.hpp"
#include "grid/host_field.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// An expression of position, time and a cell's stored material, and how to average it.
struct CellMeans {
  std::string name;  // for the progress
  Expression expression;
  Point widths{};  // zero along an axis that needs no quadrature
  bool resolves_jumps = false;
  double time = 0;
  Point shift{};  // of the cells, in cell widths
};

/// An expression as a function of position. Each thread needs its own. Its other inputs are 0,
/// unless `input(index, site)` gives them.
SiteFunction at_sites(const Expression& expression,
                      const std::function<double(int, const Site&)>& input = {});

/// The widths over which a field's formula is averaged.
Point sampling_widths(const FieldSource& source, const Grid& grid);

/// Calls take(cell, mean) for the cells of the material's block, from several threads.
void for_cell_means(const CellMeans& means, const Grid& grid, const HostField& material,
                    const std::function<void(const Index3&, double)>& take);

/// Fills the components that `sources` name, and refuses a value that is not finite.
void sample_fields(const FieldSources& sources, const Problem& problem, double time,
                   const HostField& material, const HostField& field);

}  // namespace sharpwave
