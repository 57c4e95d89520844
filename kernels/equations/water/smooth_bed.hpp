// `balanced` reconstruction for a material that varies inside cells, such as a smooth bed.
//
// What is constant at rest, q plus the equation's `rest_offset` (for water, the surface h + b), is
// reconstructed characteristic-wise, and the material on its own. Their difference is q. The
// source between a cell's edges then belongs to its total fluctuation (Noelle et al. 2006).
#pragma once

#include "kernels/methods/face_quadrature.hpp"
#include "kernels/reconstruction/characteristic.hpp"

namespace sharpwave {

template <class Weno>
struct SmoothBed {
  static constexpr int reach = Weno::reach;
  static constexpr int first = 0;
  static constexpr int last = 0;
  static constexpr bool prepares_faces = true;
  static constexpr bool has_costly_states = true;
  static constexpr bool reconstructs_material = true;
  Weno weno;

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    return equation.eigenvectors(line.state(-1), line.state(0));
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states(const Eq& equation, const Line& line, const Records& records) const {
    using Real = typename Line::Real;
    const auto step = [&](int k) { return equation.bed_step(line.state(k - 1), line.state(k)); };
    auto values = states_from_jumps(weno, records(0), line, [&](int k) {
      return line.q(k) - line.q(k - 1) + equation.rest_offset(step(k));
    });
    Vec<Real, 2 * reach - 1> steps;
    SHARPWAVE_UNROLL
    for (int k = 1 - reach; k < reach; ++k) steps[k + reach - 1] = step(k);
    auto rise = weno.of_face(steps);
    rise = {Weno::scale * rise.forward, Weno::scale * rise.backward};
    return FaceValues<FaceState<Eq, Real>>{
        {values.left - equation.rest_offset(rise.forward), {line.material(-1)[0] + rise.forward}},
        {values.right + equation.rest_offset(rise.backward),
         {line.material(0)[0] - rise.backward}}};
  }
};

struct BedRules {
  template <class Weno>
  using Reconstruction = SmoothBed<Weno>;

  /// ∫ ψ dx, for the source of a bed that slopes inside the cell.
  template <class Eq, class Line, class Side>
  static SHARPWAVE_INLINE auto integral(const Eq& equation, const Line& line, const Side& lower,
                                        const Side& upper) {
    using Real = typename Line::Real;
    auto cell = line.state(0);
    const Real down = equation.bed_step(line.state(-1), cell);
    const Real up = equation.bed_step(cell, line.state(1));
    Profile<Real, num_face_variables<Eq>> q(line.q(-1), lower.q, cell.q, upper.q, line.q(1));
    Profile<Real, 1> bed({cell.material[0] - down}, lower.material, cell.material, upper.material,
                         {cell.material[0] + up});
    return across_cell(
        [&](double xi) { return equation.bed_source(q.value(xi), bed.slope(xi)[0]); });
  }

  /// With face quadrature, the pressure's part is left to `correct_cell`.
  static SHARPWAVE_INLINE void correct_face(const auto& equation, const auto& offset,
                                            auto& excess) {
    if (!equation.is_flat) excess = excess + 0.5 * equation.bed_source(offset, offset[0]);
  }

  /// Over a bed, pressure and source together are g h η_x, for the surface η. This is face
  /// quadrature's correction to that product in cell 0, which vanishes in a lake at rest.
  template <class Line>
  static SHARPWAVE_INLINE void correct_cell(const auto& equation, const Line& line,
                                            const auto& sweep, auto& change) {
    if (equation.is_flat) return;
    const auto rise = [&](int row, int k) {
      const auto from = line.beside(1, row);
      const auto to = line.beside(1, row + 1);
      return to.q(k)[0] - from.q(k)[0] + equation.bed_step(from.state(k), to.state(k));
    };
    const auto surface_offset = [&](int k) {
      const auto at_face = [&](int row) { return 0.5 * (rise(row, k - 1) + rise(row, k)); };
      return gauss_node * slope_amid(at_face(-2), at_face(-1), at_face(0), at_face(1));
    };
    auto lower = gauss_offset(line, 1, 0);
    auto upper = gauss_offset(line, 1, 1);
    // At a shore the depth is no smooth function, and a film must not be pushed.
    auto is_deep = line.q(0)[0] > 2.0 * (abs(lower[0]) + abs(upper[0]));
    change.residual =
        change.residual +
        sweep.inverse_spacing *
            equation.bed_source(0.5 * (lower + upper),
                                select(is_deep, surface_offset(0) - surface_offset(1), 0.0));
  }
};

}  // namespace sharpwave
