// The water at the open end of a channel, from the water inside and what is given of it.
//
// The two are joined by one wave that runs into the channel, a bore or a rarefaction, so that the
// side sends nothing back along the outgoing characteristic. Where that wave could not enter, or
// where the inflow would need a second condition, the flow at the side is critical.
#pragma once

#include "kernels/numbers/number.hpp"

namespace sharpwave {

/// Velocities and discharges are positive into the domain.
struct Stream {
  double h;
  double q;

  SHARPWAVE_INLINE double u() const { return h > tiny ? q / h : 0.0; }
};

struct ChannelEnd {
  double gravity;
  Stream inside;

  SHARPWAVE_INLINE double celerity(double h) const { return sqrt(gravity * h); }
  SHARPWAVE_INLINE double critical_depth(double q) const { return ::cbrt(q * q / gravity); }

  SHARPWAVE_INLINE Stream with_depth(double h) const {
    if (is_dry()) return {h, h * celerity(h)};
    const Stream behind{h, h * min(velocity_behind(h), celerity(h))};
    const Stream free = free_outflow();
    // Only a jump that is high enough runs up a supercritical stream.
    return h <= free.h || (leaves_supercritically() && behind.q <= inside.q) ? free : behind;
  }

  SHARPWAVE_INLINE Stream with_discharge(double q) const {
    const double least = critical_depth(q);
    if (is_dry()) return q > 0 ? Stream{least, q} : Stream{0, 0};
    if (q <= 0 && q <= free_outflow().q) return free_outflow();  // no more can be drawn
    if (q > 0 && least * velocity_behind(least) >= q) return {least, q};
    // The discharge is convex in h, so Newton's method comes down to its largest root.
    double h = max(inside.h, least);
    for (int n = 0; n < 600 && h * velocity_behind(h) < q; ++n) h *= 2;
    for (int n = 0; n < 600; ++n) {
      const double u = velocity_behind(h);
      const double fall = (h * u - q) / max(u + h * velocity_slope(h), tiny);
      if (!(fall > 1e-15 * h && fall < h)) break;
      h -= fall;
    }
    // The bore that stops a fast film would dwarf it, and so would the round-off of its fluxes.
    return {q > 0 ? h : min(h, 4 * inside.h), q};
  }

  SHARPWAVE_INLINE Stream with_velocity(double u) const {
    if (is_dry()) return {0, 0};
    double h = inside.h;
    if (u < inside.u()) {
      h *= square(max(1 + 0.5 * (u - inside.u()) / celerity(h), 0.0));
      return h <= free_outflow().h ? free_outflow() : Stream{h, h * u};
    }
    for (int n = 0; n < 60; ++n) {
      const double rise = (u - velocity_behind(h)) / velocity_slope(h);
      h += rise;
      if (!(abs(rise) > 1e-14 * h)) break;
    }
    return {h, h * u};
  }

  /// The incoming Riemann invariant is that of the water outside. Unless the result is subcritical,
  /// the Riemann solver is left to choose between the two states.
  SHARPWAVE_INLINE Stream with_incident(const Stream& outside) const {
    if (is_dry()) return outside;
    const double c = celerity(inside.h);
    const double c_outside = celerity(outside.h);
    const double gain = 0.25 * (outside.u() - inside.u()) + 0.5 * (c_outside - c);
    const double u = inside.u() + 2 * gain;
    if (leaves_supercritically() && u + (c + gain) <= 0) return inside;
    if (abs(u) >= c + gain || outside.u() >= c_outside) return outside;
    const double h = inside.h * square(1 + gain / c);
    return {h, h * u};
  }

 private:
  SHARPWAVE_INLINE bool is_dry() const { return inside.h <= tiny; }
  SHARPWAVE_INLINE bool leaves_supercritically() const { return inside.u() <= -celerity(inside.h); }

  /// What leaves over a drop.
  SHARPWAVE_INLINE Stream free_outflow() const {
    if (leaves_supercritically()) return inside;
    const double c = max(2 * celerity(inside.h) - inside.u(), 0.0) / 3;
    return {c * c / gravity, -c * c * c / gravity};
  }

  /// Behind a wave that brings the depth to h: the wave curve of the exact Riemann solver.
  SHARPWAVE_INLINE double velocity_behind(double h) const {
    return inside.u() + (h > inside.h ? (h - inside.h) * bore_factor(h)
                                      : 2 * (celerity(h) - celerity(inside.h)));
  }

  SHARPWAVE_INLINE double velocity_slope(double h) const {
    if (h <= inside.h) return sqrt(gravity / h);
    return bore_factor(h) - 0.25 * gravity * (1 - inside.h / h) / (h * bore_factor(h));
  }

  SHARPWAVE_INLINE double bore_factor(double h) const {
    return sqrt(0.5 * gravity * (1 / h + 1 / inside.h));
  }
};

}  // namespace sharpwave
