// The description of one Runge-Kutta stage, as the stage kernel receives it.
#pragma once

#include <cstring>

#include "kernels/grid/field.hpp"

namespace sharpwave {

/// What the stages of a step report, gathered on the device. These are integers because GPUs have
/// atomic instructions for them; numbers that are not negative order as their bits do.
struct Report {
  using Word = unsigned long long;
  Word rate_bits;         // the largest CFL number per unit of time; infinite if a cell is invalid
  Word source_rate_bits;  // what [source] asks for in its place
  Word safeguarded;       // faces that fell back on first order

  SHARPWAVE_INLINE void raise_rate(double rate) { raise(rate_bits, rate); }
  SHARPWAVE_INLINE void raise_source_rate(double rate) { raise(source_rate_bits, rate); }
  double rate() const { return value_of(rate_bits); }
  double source_rate() const { return value_of(source_rate_bits); }

 private:
  static SHARPWAVE_INLINE void raise(Word& word, double rate) {
    if (rate == 0) return;  // minus zero would have the largest bits of all
    Word bits = 0;
    memcpy(&bits, &rate, sizeof bits);
    Kokkos::atomic_fetch_max(&word, bits);
  }

  static double value_of(Word bits) {
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
  }
};

/// With E = from + dt F(from), a forward Euler step, the stage computes
///   to = E                                                          unless it `blends`,
///   to = start + euler_weight (E - start) + saved_weight (saved - start)    if it does.
/// Written in differences, a constant state stays constant to the bit.
struct Stage {
  Field from;
  Field material;
  Borrowed<double> to, start, saved;  // laid out as `from` is
  double dt;
  bool blends;
  double euler_weight, saved_weight;

  /// With dimensional splitting, F holds only this axis's terms, unless it is `source_only`.
  int axis;
  double own_gain, earlier_gain;  // see Sweep

  /// For each side of water whose ghost cells give the flux of mass, the index of the cells beside
  /// it.
  int discharge_cells[4] = {-1, -1, -1, -1};
  bool has_capacity;
  bool has_friction;  // Manning's n is then the material's last field
  /// If so, `to` holds the values of [source] as the stage begins, which costs no memory.
  bool has_source;
  double top_speed;  // see Sweep
  double inverse_spacing[3];
  double sound_share[3];
  double x_lower, x_spacing;  // of the whole grid,
  int x_offset;               // and the place of this block in it
  Borrowed<Report> report;

  template <int Variables>
  SHARPWAVE_INLINE void prefetch_for_update(Offset at) const {
    prefetch<Variables>(to.data() + at, from.layout.pitch);
    if (blends) prefetch<Variables>(start.data() + at, from.layout.pitch);
  }

  /// `to`, from E at an offset in the field.
  template <class Real>
  SHARPWAVE_INLINE Real blend(const Real& euler, Offset at) const {
    if (!blends) return euler;
    const Real base = load<Real>(start.data() + at);
    Real increment = euler_weight * (euler - base);
    if (saved_weight != 0.0) increment += saved_weight * (load<Real>(saved.data() + at) - base);
    return base + increment;
  }
};

}  // namespace sharpwave
