#include "fields/adaptive_means.hpp"

#include <cmath>
#include <utility>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/world.hpp"
#include "formula/calculus.hpp"
#include "formula/program.hpp"
#include "grid/host_field.hpp"

namespace sharpwave {
namespace {

/// Shares of the function's peak.
constexpr double negligible = 1e-20;
constexpr double slight = 1e-10;
/// Up to this roughness, five Gauss points show all that there is.
constexpr double visible = 6;

/// A function, with its bounds over any part of the grid.
struct Surveyor {
  const Grid& grid;
  Enclosure enclosure;
  std::array<bool, 4> is_read;
  double peak;

  Surveyor(const Expression& function, const Grid& of_grid)
      : grid(of_grid),
        enclosure(function),
        is_read(inputs_read_by(function)),
        peak(peak_of(function, region_of({{0, 0, 0}, grid.cells})).size) {}

  Region region_of(const Box& cells) const {
    Region region{};
    for (int axis = 0; axis < 3; ++axis)
      region[axis] = {grid.position(axis, cells.begin[axis]), grid.position(axis, cells.end[axis])};
    return region;
  }

  /// A jump that is meant to lie on a face may be rounded to either side of it.
  Span bounds(Region region) {
    for (int axis = 0; axis < 3; ++axis) {
      const double hair = 1e-15 * std::max(std::abs(grid.lower[axis]), std::abs(grid.upper[axis]));
      const double margin = std::min(hair, 0.25 * region[axis].width());
      region[axis] = {region[axis].low + margin, region[axis].high - margin};
    }
    return enclosure(region.data());
  }

  /// Calls visit(box, is_rough) for all that is not negligible. A rough box is one cell.
  template <class Visit>
  void walk(const Box& cells, double limit, const Visit& visit) {
    const Span span = bounds(region_of(cells));
    if (span.size() <= negligible * peak) return;
    if (enclosure.roughness() <= limit || span.width() == 0) return visit(cells, false);
    const Index3 extent = cells.extent();
    if (extent.product() == 1) return visit(cells, span.width() > slight * peak);
    const auto axis =
        static_cast<int>(std::max_element(extent.entries, extent.entries + 3) - extent.entries);
    Box lower = cells;
    Box upper = cells;
    lower.end[axis] = upper.begin[axis] = cells.begin[axis] + extent[axis] / 2;
    walk(lower, limit, visit);
    walk(upper, limit, visit);
  }

  Box distinct_cells(Box block) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (!is_read[axis]) block.end[axis] = block.begin[axis] + 1;
    }
    return block;
  }
};

/// Gauss's rule on a box, from its centre and then its widths. The outputs are the mean, the three
/// slopes, and the sum of the coefficients of degree 4.
Expression box_rule(const Expression& function) {
  Graph graph;
  const Terms inputs = graph.inputs(6);
  const std::function<Terms(int, Terms)> over = [&](int axes, Terms at) -> Terms {
    if (axes == 0) {
      const Term zero = graph.number(0);
      return {graph.insert(function, at)[0], zero, zero, zero, zero};
    }
    const int axis = axes - 1;
    if (!function.reads(axis)) return over(axis, at);
    std::array<Terms, 5> values;
    for (int n = 0; n < 5; ++n) {
      at[axis] = inputs[axis] + gauss_nodes[n] * inputs[3 + axis];
      values[n] = over(axis, at);
    }
    const auto mean_with = [&](int output, const auto& weight) {
      std::array<Term, 5> terms;
      for (int n = 0; n < 5; ++n) terms[n] = weight(2 * gauss_nodes[n]) * values[n][output];
      return gauss_mean(terms.data());
    };
    Terms means;
    for (int output = 0; output < 5; ++output)
      means.push_back(mean_with(output, [](double /*s*/) { return 1.0; }));
    means[1 + axis] = mean_with(0, [](double s) { return 6 * s; });
    means[4] = means[4] + magnitude(mean_with(0, [](double s) {  // Legendre's polynomial
                 return 9 * ((35 * s * s - 30) * s * s + 3) / 8;
               }));
    return means;
  };
  return graph.extract(over(3, {inputs[0], inputs[1], inputs[2], graph.number(0)}));
}

/// A cell, or a part of one.
struct Piece {
  std::size_t owner;  // among the cells
  Region region;
  bool is_rough = true;
  bool is_void = false;
  double doubt = 0;  // how far its mean may be off; 0 if it needs no more cutting
  std::array<double, 4> moments{};
};

/// Integrates the pieces whose `doubt` is 0.
void apply_rule(const Expression& rule, std::vector<Piece>& pieces, double peak) {
  in_parallel(
      std::ssize(pieces),
      [&](Offset begin, Offset end) {
        Program program(rule, 6, Program::batch);
        std::vector<Piece*> batch;
        for (Offset n = begin; n < end; ++n) {
          if (pieces[n].doubt == 0 && !pieces[n].is_void) {
            for (int axis = 0; axis < 3; ++axis) {
              const Span& span = pieces[n].region[axis];
              program.input(axis)[batch.size()] = 0.5 * (span.low + span.high);
              program.input(3 + axis)[batch.size()] = span.width();
            }
            batch.push_back(&pieces[n]);
          }
          if (batch.size() < Program::batch && n + 1 < end) continue;
          stop_if_interrupted();
          program.run(static_cast<int>(batch.size()));
          for (std::size_t k = 0; k < batch.size(); ++k) {
            Piece& piece = *batch[k];
            for (int m = 0; m < 4; ++m) piece.moments[m] = program.output(m)[k];
            // The error is of degree 10, and so about the square of the part of degree 4, or less.
            const double high = program.output(4)[k];
            const double error = high * high / std::max(std::abs(piece.moments[0]), high);
            if (piece.is_rough && high != 0 && !(error < 1e-7 * peak))
              piece.doubt = std::isnan(error) ? peak : error;
          }
          batch.clear();
        }
      },
      25);
}

void look_into(const Surveyor& surveyor, std::vector<Piece>& pieces) {
  in_parallel(
      std::ssize(pieces),
      [&](Offset begin, Offset end) {
        Surveyor own = surveyor;
        for (Offset n = begin; n < end; ++n) {
          Piece& piece = pieces[n];
          if (!piece.is_rough) continue;
          const Span span = own.bounds(piece.region);
          piece.is_void = span.size() <= negligible * own.peak;
          piece.is_rough = span.width() > slight * own.peak;
          if (piece.is_rough && own.enclosure.roughness() > visible)
            piece.doubt = own.peak > 0 ? std::min(span.width(), 4 * own.peak) : 1;
        }
      },
      25);
}

/// `share` is the piece's of the cell's volume.
void add_to_cell(const Piece& piece, double share, const Grid& grid, CellMoments& cell) {
  cell.mean += share * piece.moments[0];
  for (int axis = 0; axis < 3; ++axis) {
    const Span& span = piece.region[axis];
    const double width = span.width() / grid.spacing(axis);
    if (width > 0.75) {
      cell.slopes[axis] += share * piece.moments[1 + axis];
      continue;
    }
    const double offset = (0.5 * (span.low + span.high) - grid.center(cell.cell)[axis]);
    cell.slopes[axis] += share * (12 * offset / grid.spacing(axis) * piece.moments[0] +
                                  width * piece.moments[1 + axis]);
  }
}

}  // namespace

bool is_first_copy(const Expression& function, const Box& block) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!function.reads(axis) && block.begin[axis] > 0) return false;
  }
  return true;
}

std::vector<Index3> rough_cells(const Expression& function, const Grid& grid, const Box& block,
                                double limit) {
  Surveyor surveyor(function, grid);
  std::vector<Index3> cells;
  surveyor.walk(surveyor.distinct_cells(block), limit, [&](const Box& box, bool is_rough) {
    if (is_rough) cells.push_back(box.begin);
  });
  return cells;
}

std::optional<std::vector<CellMoments>> adaptive_means(const Expression& function, const Grid& grid,
                                                       const Box& block) {
  Surveyor surveyor(function, grid);
  const Expression rule = box_rule(function);
  std::vector<CellMoments> cells;
  std::vector<Piece> pieces;
  std::vector<Piece> doubtful;
  double share = 1;  // of a piece in its cell

  // What these add up is in cells: the integral of |f|, the doubt in it, and the doubtful pieces.
  double total = 0;
  const auto settle = [&] {
    look_into(surveyor, pieces);
    apply_rule(rule, pieces, surveyor.peak);
    for (const Piece& piece : pieces) {
      if (piece.doubt > 0) doubtful.push_back(piece);
      if (piece.doubt == 0) add_to_cell(piece, share, grid, cells[piece.owner]);
      if (std::isfinite(piece.moments[0])) total += share * std::abs(piece.moments[0]);
    }
    pieces.clear();
  };
  const auto add = [&](const Piece& piece) {
    pieces.push_back(piece);
    if (pieces.size() == 1 << 16) settle();
  };
  world::together([&] {
    surveyor.walk(surveyor.distinct_cells(block), 0.5, [&](const Box& box, bool is_rough) {
      for_cells(box, [&](const Index3& cell) {
        cells.push_back({cell, 0, {}});
        add({cells.size() - 1, surveyor.region_of({cell, {cell[0] + 1, cell[1] + 1, cell[2] + 1}}),
             is_rough});
      });
    });
    settle();
  });

  // An edge in 2D or 3D never ends in pieces without doubt, but the errors of many cancel.
  const auto switches = std::ranges::count_if(function.nodes, &Node::can_jump);
  const double many = 4096.0 * static_cast<double>(std::clamp<Offset>(switches / 2, 1, 64));
  double too_many = 0;
  for (int depth = 0;; ++depth) {
    std::array<double, 3> sums{total, 0, static_cast<double>(doubtful.size())};
    for (const Piece& piece : doubtful) sums[1] += share * piece.doubt;
    if (!is_first_copy(function, block)) sums = {};
    world::add_up(sums.data(), sums.size());
    const auto [whole, doubt, count] = sums;
    if (depth == 0) too_many = 1e6 + 16 * count;
    if (doubt <= 1e-13 * whole || (count >= many && doubt <= 0.25 * whole)) break;
    if (count > too_many || depth == 42) {
      if (doubt <= whole) break;
      return std::nullopt;
    }
    for (const Piece& piece : doubtful) {
      if (std::isfinite(piece.moments[0])) total -= share * std::abs(piece.moments[0]);
    }
    share /= static_cast<double>(halves_of({}, surveyor.is_read).size());
    world::together([&] {
      for (const Piece& piece : std::exchange(doubtful, {})) {
        for (const Region& half : halves_of(piece.region, surveyor.is_read))
          add({piece.owner, half});
      }
      settle();
    });
  }

  for (Piece& piece : doubtful) piece.doubt = 0;
  world::together([&] { apply_rule(rule, doubtful, surveyor.peak); });
  for (const Piece& piece : doubtful) add_to_cell(piece, share, grid, cells[piece.owner]);
  std::erase_if(cells, [&](const CellMoments& cell) {
    const auto [x, y, z] = cell.slopes;
    return std::abs(cell.mean) + std::abs(x) + std::abs(y) + std::abs(z) <=
           negligible * surveyor.peak;
  });
  return cells;
}

}  // namespace sharpwave
