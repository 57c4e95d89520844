#include "fields/source_weights.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "base/world.hpp"
#include "fields/adaptive_means.hpp"
#include "grid/extent.hpp"
#include "time/forcing_signals.hpp"

namespace sharpwave {
namespace {

std::vector<CellMoments> values_at_centers(const Expression& place, const Grid& grid, Box block) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!place.reads(axis)) block.end[axis] = block.begin[axis] + 1;
  }
  Program program(place, 3);
  std::vector<CellMoments> cells;
  for_cells(block, [&](const Index3& cell) {
    std::ranges::copy(grid.center(cell), program.input(0));
    program.run();
    if (*program.output(0) != 0) cells.push_back({cell, *program.output(0), {}});
  });
  return cells;
}

/// A factor that keeps its sign must do so at the Gauss points too, or a sink would give.
void limit_slopes(std::vector<CellMoments>& cells, const Expression& place, const Grid& grid) {
  Enclosure enclosure(place);
  for (CellMoments& cell : cells) {
    const auto [x, y, z] = cell.slopes;
    const double reach = (std::abs(x) + std::abs(y) + std::abs(z)) / std::sqrt(12.0);
    if (!(reach > std::abs(cell.mean))) continue;
    Region region{};
    for (int axis = 0; axis < 3; ++axis)
      region[axis] = {grid.position(axis, cell.cell[axis]),
                      grid.position(axis, cell.cell[axis] + 1)};
    if (const Span span = enclosure(region.data()); span.low < 0 && span.high > 0) continue;
    for (double& slope : cell.slopes) slope *= std::abs(cell.mean) / reach;
  }
}

std::vector<CellMoments> moments_of(const SourceForm::Term& term, const Grid& grid,
                                    const Box& block) {
  if (term.sampling == Sampling::center) return values_at_centers(term.place, grid, block);
  auto cells = adaptive_means(term.place, grid, block);
  if (!cells) {
    term.origin.refuse(
        "varies on too fine a scale to be averaged over these cells; widen or smooth it, or set "
        "source.sampling = \"center\" to take its values at the cells' centres");
  }
  limit_slopes(*cells, term.place, grid);
  return *cells;
}

/// How a term meets the sides of the grid. One that goes on beyond a side is left to the copies of
/// `extrapolate`. Those would repeat one that stops there too, and so add it up without end.
struct SideContact {
  std::array<double, max_sides> ending{};  // the largest share of a term's peak that lies on a side
  std::array<bool, max_sides> goes_on{};

  /// All ranks call this.
  void add(const Expression& place, const std::vector<CellMoments>& cells, const Grid& grid) {
    std::array<double, max_sides> on_side{};
    double peak = 0;
    const auto reads = inputs_read_by(place);
    for (const auto& [cell, mean, slopes] : cells) {
      peak = std::max(peak, std::abs(mean));
      for (int side = 0; side < 2 * grid.dimension; ++side) {
        const int axis = side / 2;
        if (!reads[axis] || cell[axis] == (side % 2 == 0 ? 0 : grid.cells[axis] - 1))
          on_side[side] = std::max(on_side[side], std::abs(mean));
      }
    }
    peak = world::largest(peak);
    for (int side = 0; side < 2 * grid.dimension; ++side) {
      const double size = world::largest(on_side[side]);
      if (size == 0) continue;
      Region far{};
      for (int axis = 0; axis < 3; ++axis) far[axis] = {grid.lower[axis], grid.upper[axis]};
      Span& across = far[side / 2];
      const double shift = (side % 2 == 0 ? -2 : 2) * across.width();
      across = {across.low + shift, across.high + shift};
      if (Enclosure(place)(far.data()).size() < 1e-3 * size) {
        ending[side] = std::max(ending[side], size / peak);
      } else {
        goes_on[side] = true;
      }
    }
  }
};

/// Adds up the terms that share a piece, a coefficient and a signal.
class WeightTable {
 public:
  WeightTable(const SourceForm& form, const Grid& grid, const Layout& layout, const Box& block)
      : form_(form), grid_(grid), width_(layout.alignment()), block_(block) {
    pieces_.end = {layout.padded_width() / width_, layout.cells[1], layout.cells[2]};
  }

  void add(const SourceForm::Term& term, const std::vector<CellMoments>& cells) {
    Program data(term.data, 3);
    double& size = result_.sizes.emplace_back(0);
    const int moments = form_.coefficients[term.coefficient].has_slopes ? 1 + grid_.dimension : 1;
    for (const CellMoments& distinct : cells) {
      Box copies = block_;
      for (int axis = 0; axis < 3; ++axis) {
        if (!term.place.reads(axis)) continue;
        copies.begin[axis] = distinct.cell[axis];
        copies.end[axis] = distinct.cell[axis] + 1;
      }
      for_cells(copies, [&](const Index3& cell) {
        std::ranges::copy(grid_.center(cell), data.input(0));
        data.run();
        const double factor = *data.output(0);
        if (factor == 0) return;
        if (!std::isfinite(factor * distinct.mean))
          term.origin.refuse(fmt::format("is not finite in {}", grid_.describe(cell)));
        size = std::max(size, std::abs(factor * distinct.mean));
        double* weights = place_of(cell, term, moments);
        for (int m = 0; m < moments; ++m)
          weights[Offset{m} * width_] += factor * (m == 0 ? distinct.mean : distinct.slopes[m - 1]);
        for (int axis = 0; axis < grid_.dimension; ++axis) {
          if (cell[axis] == 0) result_.meets_side[2 * axis] = true;
          if (cell[axis] + 1 == grid_.cells[axis]) result_.meets_side[2 * axis + 1] = true;
        }
      });
    }
  }

  SourceWeights finish() {
    const auto count = static_cast<int>(form_.coefficients.size());
    auto part = parts_.begin();
    for (Offset piece = 0; piece < pieces_.extent().product(); ++piece) {
      if (!form_.acts_everywhere && part == parts_.end()) break;
      if (!form_.acts_everywhere) piece = std::get<0>(part->first);
      result_.cells.push_back(pieces_.cell(piece));
      result_.cells.back()[0] *= width_;
      for (int coefficient = 0; coefficient < count; ++coefficient) {
        result_.first_parts.push_back(std::ssize(result_.parts));
        for (; part != parts_.end() && part->first < Key{piece, coefficient + 1, 0}; ++part)
          result_.parts.push_back({part->second, std::get<2>(part->first)});
      }
    }
    result_.first_parts.push_back(std::ssize(result_.parts));
    return std::move(result_);
  }

 private:
  using Key = std::tuple<Offset, int, int>;

  double* place_of(Index3 cell, const SourceForm::Term& term, int moments) {
    for (int axis = 0; axis < 3; ++axis) cell[axis] -= block_.begin[axis];
    const Offset piece =
        cell[0] / width_ + pieces_.end[0] * (cell[1] + Offset{pieces_.end[1]} * cell[2]);
    std::vector<double>& weights = result_.weights;
    const Key key{piece, term.coefficient, term.signal};
    if (last_ == parts_.end() || last_->first != key) {
      last_ = parts_.try_emplace(key, std::ssize(weights)).first;
      if (last_->second == std::ssize(weights))
        weights.resize(weights.size() + Offset{moments} * width_);
    }
    return &weights[last_->second + cell[0] % width_];
  }

  const SourceForm& form_;
  const Grid& grid_;
  int width_;
  Box block_;
  Box pieces_{};
  std::map<Key, Offset> parts_;
  std::map<Key, Offset>::iterator last_ = parts_.end();
  SourceWeights result_;
};

}  // namespace

SourceWeights source_weights(const SourceForm& form, const Grid& grid, const Layout& layout,
                             const Box& block) {
  WeightTable table(form, grid, layout, block);
  SideContact contact;
  for (const SourceForm::Term& term : form.terms) {
    const std::vector<CellMoments> cells = moments_of(term, grid, block);
    contact.add(term.place, cells, grid);
    world::together([&] { table.add(term, cells); });
  }
  SourceWeights weights = table.finish();
  for (bool& meets : weights.meets_side)
    meets = form.acts_everywhere || world::largest(meets ? 1 : 0) > 0;
  for (int side = 0; side < max_sides; ++side) {
    const bool is_shared = form.acts_everywhere || contact.goes_on[side];
    // With the root, a faint tail neither adds up nor holds the side.
    if (contact.ending[side] > (is_shared ? 1e-2 : 1e-9))
      weights.ending[side] = std::min(10 * std::sqrt(contact.ending[side]), 1.0);
  }
  return weights;
}

std::vector<double> driving_rates(const SourceForm& form, const SourceWeights& weights,
                                  const Problem& problem, const HostField& material) {
  std::vector<double> inputs(problem.source[0].formula.input_count());
  for (int m = 0; m < std::ssize(problem.model.materials); ++m)
    inputs[first_cell_input + m] = extent_of(material, m).middle();
  std::vector<double> rates(problem.model.num_variables());
  for (std::size_t n = 0; n < form.terms.size(); ++n) {
    const SourceForm::Term& term = form.terms[n];
    const SourceForm::Coefficient& coefficient = form.coefficients[term.coefficient];
    Program of_cell(coefficient.of_cell, static_cast<int>(inputs.size()));
    std::ranges::copy(inputs, of_cell.input(0));
    of_cell.run();
    const Expression signal{form.signals.nodes, {form.signals.outputs[term.signal]}};
    const double rate = std::abs(*of_cell.output(0)) * weights.sizes[n] *
                        peak_of(signal, region_of_run(problem)).size;
    if (std::isfinite(rate))
      rates[coefficient.variable] = std::max(rates[coefficient.variable], rate);
  }
  return rates;
}

}  // namespace sharpwave
