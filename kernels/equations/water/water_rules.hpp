// What shallow water adds to the scheme.
#pragma once

#include "kernels/equations/water/manning.hpp"
#include "kernels/equations/water/open_bed.hpp"
#include "kernels/equations/water/open_water.hpp"
#include "kernels/equations/water/radial.hpp"
#include "kernels/equations/water/thin_water.hpp"

namespace sharpwave {

struct WaterCells : PlainCells {
  static constexpr bool may_run_dry = true;

  template <bool IsSplit, class Eq>
  static SHARPWAVE_INLINE void add_to_sweep(const Eq& equation, const auto& line, const auto& lower,
                                            const auto& upper, const auto& r, const auto& sweep,
                                            auto& residual) {
    if constexpr (Eq::dimension == 1) {
      if (equation.radial)
        residual = residual + radial_residual<IsSplit>(equation, line, lower(), upper(), r, sweep);
    }
  }

  /// Over an uneven bed, pressure and slope balance only to round-off. Water that does not move is
  /// not set moving by as little as that. In single precision a real wave could be as faint, and so
  /// the water around must be still and exactly level too.
  template <class Eq, class Real, int N>
  static SHARPWAVE_INLINE void adjust_change(const Eq& equation, const auto& line,
                                             Change<Real, N>& change) {
    if constexpr (HasInterfaceSource<Eq>) {
      auto cell = line.state(0);
      auto is_still = abs(cell.q[1]) + abs(cell.q[N - 1]) <= 0.0;
      if (!SHARPWAVE_RARELY(any(is_still))) return;
      if constexpr (is_single<Real>)
        is_still = is_still && is_level_around(equation, line.afresh());
      constexpr auto rounding = by_precision<Real>(8 * DBL_EPSILON, 8 * FLT_EPSILON);
      const Real noise = rounding * (cell.q[0] + abs(cell.material[0])) * change.cfl_rate;
      const Real push = max(abs(change.residual[1]), abs(change.residual[N - 1]));
      is_still = is_still && abs(change.residual[0]) < noise &&
                 push < noise * sqrt(equation.gravity * cell.q[0]);
      change.residual = select(is_still, zeros<Real, N>(), change.residual);
    }
  }

  template <class Eq, class Line>
  static SHARPWAVE_INLINE auto is_level_around(const Eq& equation, const Line& line) {
    using Real = typename Line::Real;
    Real unrest(0.0);
    SHARPWAVE_UNROLL
    for (int n = 0; n < 2 * Eq::dimension; ++n) {
      const int k = n % 2 == 0 ? -1 : 1;
      auto next = n < 2 ? line.state(k) : line.beside(1, k).state(0);
      unrest += abs(next.q[1]) + abs(next.q[Eq::dimension]) +
                abs((next.q[0] - line.q(0)[0]) + equation.bed_step(line.state(0), next));
    }
    return unrest <= 0.0;
  }

  /// Friction, with Manning's n as the material's last field. A split sweep slows only the
  /// component that it drives, so that the two balance in it.
  template <class Eq, class Real, int N>
  static SHARPWAVE_INLINE void adjust_euler_step(const Eq& equation, const auto& line,
                                                 const Sweep<Real>& sweep, const auto& sweeps,
                                                 Vec<Real, N>& q) {
    if (!equation.has_friction) return;
    const Real n = line.material_field(num_materials<Eq> + (sweep.has_capacity ? 1 : 0), 0);
    Real strength = equation.gravity * sweep.dt * square(n);
    if (sweep.has_capacity) strength = strength / line.capacity(0);
    auto slowed = with_manning_friction(line.q(0), q, strength);
    SHARPWAVE_UNROLL
    for (int axis = 0; axis < Eq::dimension; ++axis) {
      if (sweeps(axis)) q[1 + axis] = slowed[1 + axis];
    }
  }

  /// A sink stops at dry ground, and nothing pushes that. Once a sink takes a hundredth of the
  /// water in a stage, or the Froude number is 10, it takes the momentum along. The rest would be
  /// left to carry that ever faster.
  template <class Real, int N>
  static SHARPWAVE_INLINE void limit_sink(const auto& equation, const Vec<Real, N>& gain,
                                          State<Real, N, 1>& cell) {
    const Real h = cell.q[0];
    const Real before = h - gain[0];
    auto is_racing = square(cell.q[1]) + (N > 2 ? square(cell.q[N - 1]) : Real(0.0)) >
                     100 * equation.gravity * h * h * h;
    auto is_thin = h <= 0.0 || (gain[0] < 0.0 && (h < 0.99 * before || is_racing));
    if (!SHARPWAVE_RARELY(any(is_thin))) return;
    // If the waves alone have overdrawn the cell, that is for the step to answer for.
    const Real rounding = by_precision<Real>(4 * DBL_EPSILON, 4 * FLT_EPSILON) * gain[0];
    const Real left = select(before < rounding, before, max(cell.q[0], 0.0));
    auto rest = left / max(select(is_racing, before, 0.99 * before), tiny_of<Real>) * cell.q;
    rest[0] = left;
    cell.q = select(is_thin, rest, cell.q);
  }

  template <class Real, int N>
  static SHARPWAVE_INLINE void limit_sleep(const auto& equation, const State<Real, N, 1>& cell,
                                           auto top_speed, auto& is_settled) {
    is_settled = is_settled && (cell.q[0] <= 0.0 || equation.trusts(cell, cell, 5 * top_speed));
    if (equation.has_friction)
      is_settled = is_settled && abs(cell.q[1]) + abs(cell.q[N - 1]) <= 0.0;
  }
};

struct WaterFaces : PlainFaces {
  static constexpr bool guards_split_sweeps = true;
  /// In depths. It is no round number, or round-off would choose the flux for some uniform sheets.
  static constexpr double tallest_step = 0.70710678118654752;

  /// Whether the water on both sides of the face below cell 0 is deep beside the bed's step there.
  /// The f-wave solver gives each side half of the step's force, which would shoot thinner water
  /// away. Beside a far taller step, the stencil would hold jumps that dwarf the water.
  template <class Eq, class Line>
  static SHARPWAVE_INLINE auto trusts_stencil(const Eq& equation, const Line& line) {
    if constexpr (HasInterfaceSource<Eq>) {
      if (!equation.is_flat) {
        const auto step = [&](int k) {
          return abs(line.material_field(0, k) - line.material_field(0, k - 1));
        };
        return max(step(0), 0.005 * (step(-1) + step(1))) <=
               tallest_step * min(line.variable(0, -1), line.variable(0, 0));
      }
    }
    return Mask<typename Line::Real>(true);
  }

  /// The water of a cell, less a `film` that stays where it is.
  template <class Real, int N>
  static SHARPWAVE_INLINE State<Real, N, 1> flowing_part(const State<Real, N, 1>& cell,
                                                         Scalar<Real> film) {
    return {max(cell.q[0] - film, 0.0) / max(cell.q[0], tiny_of<Real>) * cell.q, cell.material};
  }

  /// A faint depth does not flow: that film would spread by a cell in every stage, until it
  /// underflows.
  template <class Eq, class Real>
  static SHARPWAVE_INLINE auto fallback_fluxes(const Eq& equation, const auto& line,
                                               const Sweep<Real>& sweep, double slopes) {
    using Fluxes = FaceFluxes<Real, num_variables<Eq>>;
    if (all(max(line.variable(0, -1), line.variable(0, 0)) <= 0.0)) return Fluxes{};  // dry land
    const Scalar<Real> film = max(sweep.faint, Scalar<Real>(tiny_of<Real>));
    if constexpr (HasInterfaceSource<Eq>) {
      if (!equation.is_flat) return thin_water::fluxes(equation.gravity, line, slopes, film);
    }
    return equation.safe_fluxes(flowing_part(line.state(-1), film),
                                flowing_part(line.state(0), film));
  }
};

struct WaterSides : PlainSides {
  static SHARPWAVE_INLINE void continue_material(const auto& equation, const Field& q,
                                                 const Field& material, const GhostColumn& column) {
    if (column.kind == BoundaryKind::extrapolate || column.kind == BoundaryKind::open)
      continue_bed(equation.gravity, q, material, column);
  }

  /// Where the bed goes on downhill, friction sets the depth.
  static SHARPWAVE_INLINE double anchoring(const auto& equation, const Field& q,
                                           const Field& material, const GhostColumn& column) {
    const bool is_river = column.side.continues_material &&
                          material(0, column.ghost(0))[0] < material(0, column.inside(0))[0];
    return is_river ? 0.0 : PlainSides::anchoring(equation, q, material, column);
  }

  static SHARPWAVE_INLINE void fill_open(const auto& equation, const Field& q,
                                         const Field& material, const GhostColumn& column) {
    OpenWater{equation.gravity, q, material, column}.fill();
  }
};

}  // namespace sharpwave
