// The flux for water that is thinner than the steps of its bed: sheets, shores, reefs and falls.
//
// Each cell tilts its bed, so that a slope leaves no step at a face (Audusse et al. 2004). At what
// step remains, the lower column is replaced by the water that passes over the step, the two sides
// meet on a flat bed, and the step's face takes the rest of the force. Depths stay positive, mass
// is conserved, and a lake stays at rest. Only differences of the bed enter, never its datum.
#pragma once

#include "kernels/numbers/limit.hpp"
#include "kernels/riemann/safeguard.hpp"

namespace sharpwave::thin_water {

/// Water at a face, with its velocity along the normal.
template <class Real>
struct Column {
  Real h, u;
};

template <class Real>
SHARPWAVE_INLINE Column<Real> either(const Mask<Real>& which, const Column<Real>& yes,
                                     const Column<Real>& no) {
  return {select(which, yes.h, no.h), select(which, yes.u, no.u)};
}

template <class Real>
SHARPWAVE_INLINE Real clamped(const Real& value, const Real& least, const Real& most) {
  return max(least, min(value, most));
}

template <class Real>
SHARPWAVE_INLINE Real minmod(const Real& a, const Real& b) {
  return limit(Limiter::minmod, a, b);
}

/// From a cell's centre to its edge.
template <class Real>
struct HalfCell {
  Real deepening, rise;
  Real reach;  // the share of a variable's slope that leads there
};

/// From the differences of depth and bed behind the cell and ahead of it. The bed tilts no more
/// than the surface lets it, which keeps a lake at rest, and no more than it does itself, which
/// builds no dam at the edge. Depth and velocity get slopes only where the bed is no rougher than
/// it is steep or the water is deep: across a kink they would add energy.
template <class Real>
SHARPWAVE_INLINE HalfCell<Real> half_cell(const Real& h, const Vec<Real, 2>& depth,
                                          const Vec<Real, 2>& bed, double slopes) {
  const Real incline = minmod(bed[0], bed[1]);
  auto is_even = abs(bed[1] - bed[0]) <= 0.3 * max(abs(incline), h);
  const Real reach = select(is_even, Real(0.5 * slopes), Real(0.0));
  const Real deepening = reach * minmod(depth[0], depth[1]);
  const Real surface = 0.5 * minmod(depth[0] + bed[0], depth[1] + bed[1]);
  return {deepening, minmod(surface - deepening, 0.5 * incline), reach};
}

template <class Real>
struct OverStep {
  Column<Real> column;
  Real pressure;  // on the step's face
  Real ram;       // what stops a jet that strikes it
};

/// For the column `low` at the foot of a step, with `high` on top. Velocities point up the step.
/// A small step leaves the hydrostatic reconstruction. A tall one reflects and transmits a small
/// wave exactly, and is a weir if there is little water beyond it, and a wall if it is dry.
template <class Real>
SHARPWAVE_INLINE OverStep<Real> over_step(Scalar<Real> g, const Column<Real>& low,
                                          const Column<Real>& high, const Real& step) {
  const Real hidden = min(step, low.h);
  const Real share = hidden / max(low.h, tiny_of<Real>);
  const Real c = sqrt(g * low.h);
  const Real c_above = sqrt(g * max(low.h - hidden, high.h));
  // How far the wave that the step reflects raises the surface, from the linear Riemann problem.
  const Real excess = (low.h * low.u - high.h * high.u) + c_above * (high.h - (low.h - hidden));
  const Real surge = clamped(excess / max(c + c_above, tiny_of<Real>), -low.h, low.h);
  const Real depth = clamped((low.h - step) + (1.0 - sqrt(1.0 - share)) * surge, Real(0.0), low.h);

  // The hidden part's discharge joins that above it, as far as a broad weir lets it.
  constexpr double weir = 0.5443310539518174;  // (2/3)^1.5
  const Real critical = sqrt(g * depth);
  const Real u = clamped(low.u + share * (low.h * low.u - c * surge) / max(depth, tiny_of<Real>),
                         min(low.u, -critical), max(low.u, weir * critical));
  // It pays for that speed with height (Bernoulli).
  const Real sink = 0.5 / g * max(square(max(u, 0.0)) - square(max(low.u, 0.0)), 0.0);
  const Real left_over = max(depth - sink, 0.0);
  return {{left_over, u * (1.0 + sink / max(left_over, tiny_of<Real>))},
          g * hidden * max(low.h - 0.5 * hidden + surge, 0.0),
          share * (low.h - depth) * square(max(low.u, 0.0))};
}

template <class Real>
struct FlatFlux {
  Real mass, momentum, speed;
};

/// HLL, written as what leaves each side, so that no rounding draws water from a dry one.
template <class Real>
SHARPWAVE_INLINE FlatFlux<Real> flat_flux(Scalar<Real> g, const Column<Real>& left,
                                          const Column<Real>& right) {
  const Real c_left = sqrt(g * left.h);
  const Real c_right = sqrt(g * right.h);
  const Real slow = min(min(left.u - c_left, right.u - c_right), 0.0);
  const Real fast = max(max(left.u + c_left, right.u + c_right), 0.0);
  const Real inverse = 1.0 / max(fast - slow, tiny_of<Real>);
  const Real of_left = fast * inverse * left.h;
  const Real of_right = -slow * inverse * right.h;
  // In a fast film c is lost in the rounding of u, and the pressure would send momentum alone.
  const Real forward = of_left * max(left.u - slow, c_left);
  const Real backward = of_right * min(right.u - fast, -c_right);
  return {
      forward + backward,
      (forward * left.u + backward * right.u) + 0.5 * g * (of_left * left.h + of_right * right.h),
      max(fast, -slow)};
}

/// A film below this share of a step is not pulled down it. It would never leave its cell wholly,
/// and so would gain speed for ever.
constexpr double least_film = 1e-7;

/// The pull on the water of a cell as it falls by `fall`, over g.
template <class Real>
SHARPWAVE_INLINE Real pull(const Real& depth, const Real& fall) {
  return select(depth > least_film * abs(fall), depth * fall, 0.0);
}

/// Cell -1 or cell 0 of a line, as it looks towards the face between them.
template <class Line>
struct BesideFace {
  using Real = typename Line::Real;
  Line line;
  int cell;
  double slopes;
  Scalar<Real> film;  // see WaterFaces

  /// Of the cell that lies k cells towards the face.
  SHARPWAVE_INLINE int index(int k) const { return cell < 0 ? cell + k : cell - k; }
  SHARPWAVE_INLINE Real depth(int k) const { return max(line.variable(0, index(k)) - film, 0.0); }
  SHARPWAVE_INLINE Real velocity(int v, int k) const {
    return line.variable(v, index(k)) / max(line.variable(0, index(k)), tiny_of<Real>);
  }
  /// On the way into that cell.
  SHARPWAVE_INLINE Real bed_rise(int k) const {
    return line.material_field(0, index(k)) - line.material_field(0, index(k - 1));
  }

  SHARPWAVE_INLINE HalfCell<Real> half() const {
    return half_cell<Real>(depth(0), {depth(0) - depth(-1), depth(1) - depth(0)},
                           {bed_rise(0), bed_rise(1)}, slopes);
  }
  SHARPWAVE_INLINE Real edge_velocity(int v) const {
    const Real own = velocity(v, 0);
    return own + half().reach * minmod(own - velocity(v, -1), velocity(v, 1) - own);
  }
  SHARPWAVE_INLINE Column<Real> edge() const {
    return {depth(0) + half().deepening, edge_velocity(1)};
  }
  /// The share of the pull that acts, where the bed falls by `fall` towards the face, or rises.
  /// Water that lingers in a cell would gain speed without going down. So the pull ends once it is
  /// faster than what comes from the cell uphill, after falling from there.
  SHARPWAVE_INLINE Real share_of_pull(Scalar<Real> g, const Real& fall) const {
    const BesideFace here{line.afresh(), cell, slopes,
                          film};  // a GPU has no registers to keep them
    auto is_ahead = fall > 0.0;
    const Real downhill = (cell < 0 ? 1.0 : -1.0) * select(is_ahead, Real(1.0), Real(-1.0));
    const Real own = max(downhill * here.velocity(1, 0), 0.0);
    const auto uphill = [&](int v) {
      return select(is_ahead, here.line.variable(v, index(-1)), here.line.variable(v, index(1)));
    };
    const Real coming =
        max(downhill * quick_quotient(uphill(1), max(uphill(0), tiny_of<Real>)), 0.0);
    const Real drop =
        max(abs(fall), select(is_ahead, -here.bed_rise(0), here.bed_rise(1))) + here.depth(0);
    const Real allowed = max(2 * g * drop, tiny_of<Real>);
    const Real left = 5.0 * allowed - 4.0 * (square(own) - square(coming));
    return quick_quotient(clamped(left, Real(0.0), allowed), allowed);
  }
  /// Over g, between the centre and the edge.
  SHARPWAVE_INLINE Real weight(Scalar<Real> g) const {
    const Real rise = half().rise;
    const Real whole = pull(depth(0) + 0.5 * half().deepening, rise);
    if (all(whole == 0.0)) return whole;
    return whole * share_of_pull(g, -rise);
  }
  SHARPWAVE_INLINE Real speed(Scalar<Real> g) const {
    return abs(velocity(1, 0)) + sqrt(g * depth(0));
  }
};

/// Of depth and normal momentum, between the edges of the two cells.
template <class Line>
SHARPWAVE_INLINE auto between_edges(Scalar<typename Line::Real> g, const BesideFace<Line>& left,
                                    const BesideFace<Line>& right) {
  using Real = typename Line::Real;
  const Real step = left.bed_rise(1) + (right.half().rise - left.half().rise);
  auto rises = step >= 0.0;
  const Real up = select(rises, Real(1.0), Real(-1.0));
  auto low = either(rises, left.edge(), right.edge());
  auto high = either(rises, right.edge(), left.edge());
  low.u *= up;
  high.u *= up;

  // Water that falls from the step is sped up (Chen and Noelle 2017), but only if the bed falls
  // beside the step too. At an isolated step the fall does not act on the water above.
  const Real hillside = 2.0 * max(max(up * left.bed_rise(0), -up * right.bed_rise(0)), 0.0);
  const Real drop = clamped(abs(step) - low.h, Real(0.0), hillside);
  // A jet climbs a slope, and is stopped by a wall.
  auto is_wall = abs(step) > 2.0 * select(rises, left.bed_rise(0), right.bed_rise(0));

  auto over = over_step(g, low, high, abs(step));
  const Real force = over.pressure + select(is_wall, over.ram, 0.0);
  auto flux = flat_flux(g, over.column, high);
  const Real fall = -g * pull(high.h, drop) *
                    select(rises, right.share_of_pull(g, drop), left.share_of_pull(g, drop));
  return FaceFluxes<Real, 2>{{up * flux.mass, flux.momentum + select(rises, force, fall)},
                             {up * flux.mass, flux.momentum + select(rises, fall, force)},
                             flux.speed};
}

/// At the face between cells -1 and 0 of a line, from the two cells on either side.
template <class Line>
SHARPWAVE_INLINE auto fluxes(Scalar<typename Line::Real> g, const Line& line, double slopes,
                             Scalar<typename Line::Real> film) {
  using Real = typename Line::Real;
  auto normal = between_edges<Line>(g, {line, -1, slopes, film}, {line, 0, slopes, film});
  // A GPU has no registers in which to keep the cells until now.
  BesideFace<Line> left{line.afresh(), -1, slopes, film};
  BesideFace<Line> right{line.afresh(), 0, slopes, film};
  const Real mass = normal.left[0];
  FaceFluxes<Real, decltype(line.q(0))::size> result{
      {mass, normal.left[1]},
      {mass, normal.right[1]},
      max(normal.speed, max(left.speed(g), right.speed(g)))};
  if constexpr (decltype(result.left)::size == 3) {
    result.left[2] = result.right[2] =
        mass * select(mass > 0.0, left.edge_velocity(2), right.edge_velocity(2));
  }
  const auto weight = [&](int cell) {
    const BesideFace<Line> side{line.afresh(), cell, slopes, film};
    return side.weight(g);
  };
  result.left[1] += g * weight(-1);
  result.right[1] += g * weight(0);
  return result;
}

}  // namespace sharpwave::thin_water
