// Evaluates formulas of the problem file in every cell: a source, or a material that moves.
#pragma once

#include "kernels/launch/formula_job.hpp"
#include "kernels/launch/launch.hpp"
#include "kernels/numbers/maths.hpp"

namespace sharpwave {

/// What the formulas can read of a cell.
template <class Real>
struct FormulaCell {
  const FormulaJob& job;
  Index3 cell;
  const Offset* first_parts;  // of its piece
  int place;                  // in that

  SHARPWAVE_INLINE Real index(int axis) const {
    const int first = job.first[axis] + cell[axis];
    return axis == 0 ? lane_indices<Real>(first) : Real(static_cast<double>(first));
  }
  SHARPWAVE_INLINE Real variable(int v) const { return job.q(v, cell).template get<Real>(); }
  SHARPWAVE_INLINE Real material(int m) const { return job.material(m, cell).template get<Real>(); }
  SHARPWAVE_INLINE Real data(int n) const { return load<Real>(job.data.at(n, cell)); }

  /// The mean of a coefficient, or with a `moment` from 1 to 3 its slope along an axis.
  SHARPWAVE_INLINE Real coefficient(int n, int moment) const {
    const SourcePieces& pieces = job.pieces;
    const double* weights = pieces.weights + moment * job.to.layout.alignment() + place;
    Real sum(0.0);
    for (Offset k = first_parts[n]; k < first_parts[n + 1]; ++k) {
      const SourcePieces::Part part = pieces.parts[k];
      sum = mul_add(Real(pieces.signals[part.signal]), load<Real>(weights + part.weights), sum);
    }
    return sum;
  }

  /// The central difference, limited so that all Gauss points stay between the neighbours' values.
  /// A cell at a side takes that of the next, as far as it changes no sign.
  SHARPWAVE_INLINE Real slope(const Field& field, int component, int axis) const {
    const auto at = [&](int k) {
      return field(component, cell).template get<Real>(k * field.layout.stride(axis));
    };
    const double reach = min(2.0, 3.2 / field.layout.dimension);
    const auto around = [&](int k) {
      const Real below = reach * (at(k) - at(k - 1));
      const Real above = reach * (at(k + 1) - at(k));
      return max(min(max(below, above), 0.0),
                 min(0.5 * (at(k + 1) - at(k - 1)), max(min(below, above), 0.0)));
    };
    const int last = cell[axis] + (axis == 0 ? lanes<Real> - 1 : 0);
    const Box& flanked = job.flanked;
    if (!SHARPWAVE_RARELY(cell[axis] < flanked.begin[axis] || last >= flanked.end[axis]))
      return around(0);
    const Real own = index(axis) - job.first[axis];
    const Real bound = reach * abs(at(0));
    auto is_first = own < Real(flanked.begin[axis]);
    const Real next = max(-bound, min(select(is_first, around(1), around(-1)), bound));
    return select(is_first || own >= Real(flanked.end[axis]), next, around(0));
  }
};

/// `Formulas::values` gives a number for each `component(n)` of the field, and then, if it
/// `has_rate`, the share of the CFL number that a unit of time takes.
template <class Formulas, class Shape>
struct FormulaKernel {
  using Real = typename Shape::Real;
  static constexpr int width = lanes<Real>;

  FormulaJob job;
  Vec<double, Formulas::numbers> numbers;

  /// Without a list of pieces, all are taken.
  SHARPWAVE_INLINE Offset pieces() const {
    return job.pieces.cells != nullptr ? job.pieces.count : pieces_of_rows().product();
  }

  SHARPWAVE_KERNEL void operator()(const Team<Shape>& team) const {
    [[maybe_unused]] const FlushSubnormals flush{};
    const Layout& layout = job.to.layout;
    // A CPU's thread takes a whole piece, and a GPU's one cell of it.
    const int threads = Team<Shape>::alone ? 1 : layout.alignment();
    const Offset end = pieces() * (team.number + 1) / team.count;
    Real rate(0.0);
    for (Offset piece = pieces() * team.number / team.count + team.rank() / threads; piece < end;
         piece += team.size() / threads) {
      Index3 cell = first_cell_of(piece);
      const int first = cell[0];
      for (int place = team.rank() % threads; place < layout.alignment();
           place += threads * width) {
        cell[0] = first + place;
        const Real own =
            evaluate({job, cell, job.pieces.first_parts + piece * Formulas::coefficients, place});
        rate = max(rate, select(lanes_below<Real>(cell[0], layout.cells[0]), own, 0.0));
      }
    }
    if constexpr (Formulas::has_rate) {
      team.offer_largest(largest_lane(rate),
                         [&](double largest) { job.report(0).raise_source_rate(largest); });
    }
  }

 private:
  SHARPWAVE_INLINE Index3 pieces_of_rows() const {
    const Layout& layout = job.to.layout;
    return {layout.padded_width() / layout.alignment(), layout.cells[1], layout.cells[2]};
  }

  SHARPWAVE_INLINE Index3 first_cell_of(Offset piece) const {
    if (job.pieces.cells != nullptr) return job.pieces.cells[piece];
    Index3 cell = Box{{0, 0, 0}, pieces_of_rows()}.cell(piece);
    cell[0] *= job.to.layout.alignment();
    return cell;
  }

  SHARPWAVE_INLINE Real evaluate(const FormulaCell<Real>& cell) const {
    if (cell.cell[0] >= job.to.layout.cells[0]) return Real(0.0);
    auto values = Formulas::values(cell, numbers.entries);
    SHARPWAVE_UNROLL
    for (int n = 0; n < Formulas::components; ++n)
      job.to(Formulas::component(n), cell.cell).set(values[n]);
    return values[decltype(values)::size - 1];
  }
};

template <class Formulas, class Shape = NativeShape>
void run_formulas(const FormulaJob& job, const double* numbers) {
  static const std::string name = "sharpwave::formulas";
  using Kernel = FormulaKernel<Formulas, Shape>;
  Kernel kernel{job, {}};
  std::copy_n(numbers, Formulas::numbers, kernel.numbers.entries);
  // So many cells pay for a team: for waking a CPU's thread, or for each of a GPU's.
  const Offset share = Team<Shape>::alone ? 2048 : Shape::team_size;
  const Offset teams = divide_up(kernel.pieces() * job.to.layout.alignment(), share);
  if (teams == 0) return;
  for_each_team<Shape, 0>(
      name, static_cast<int>(std::min<Offset>(teams, resident_teams<Shape, 0, Kernel>())), kernel);
}

}  // namespace sharpwave
