// The description of one Runge-Kutta stage, as the stage kernel receives it.
#pragma once

#include <cstring>

#include "kernels/grid/activity.hpp"
#include "kernels/grid/field.hpp"
#include "kernels/numbers/rounding.hpp"

namespace sharpwave {

/// What the stages of a step report, gathered on the device. These are integers because GPUs have
/// atomic instructions for them; numbers that are not negative order as their bits do.
struct Report {
  using Word = unsigned long long;
  Word rate_bits;         // the largest CFL number per unit of time; infinite if a cell is invalid
  Word source_rate_bits;  // what [source] asks for in its place
  Word safeguarded;       // faces that fell back on first order

  /// A stage in single precision gives the bits of a float.
  template <class T>
  SHARPWAVE_INLINE void raise_rate(T rate) {
    raise(rate_bits, rate);
  }
  SHARPWAVE_INLINE void raise_source_rate(double rate) { raise(source_rate_bits, rate); }
  double rate(bool is_single = false) const {
    return is_single ? value_of<float>(rate_bits) : value_of<double>(rate_bits);
  }
  double source_rate() const { return value_of<double>(source_rate_bits); }

  template <class T>
  static SHARPWAVE_INLINE void raise(Word& word, T rate) {
    if (rate == 0) return;  // minus zero would have the largest bits of all
    Bits<T> bits = 0;
    memcpy(&bits, &rate, sizeof bits);
    if (Kokkos::atomic_load(&word) < bits) Kokkos::atomic_fetch_max(&word, Word{bits});
  }

 private:
  template <class T>
  using Bits = std::conditional_t<sizeof(T) == sizeof(Word), Word, std::uint32_t>;

  template <class T>
  static double value_of(Word word) {
    const auto bits = static_cast<Bits<T>>(word);
    T value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
  }
};

/// With E = from + dt F(from), a forward Euler step, the stage computes
///   to = E                                                          unless it `blends`,
///   to = start + euler_weight (E - start) + saved_weight (saved - start)    if it does.
/// Written in differences, a constant state stays constant to the bit.
template <class Number>
struct StageOf {
  Field from;
  Field material;
  Borrowed<double> to, start, saved;  // laid out as `from` is
  Number dt;
  bool blends;
  Number euler_weight, saved_weight;

  /// With dimensional splitting, F holds only this axis's terms, unless it is `source_only`.
  int axis;
  Number own_gain, earlier_gain;  // see Sweep

  /// For each side of water whose ghost cells give the flux of mass, the index of the cells beside
  /// it.
  Vec<int, 4> discharge_cells{-1, -1, -1, -1};
  bool has_capacity;
  bool has_friction;  // Manning's n is then the material's last field
  /// If so, `to` holds the values of [source] as the stage begins, which costs no memory.
  bool has_source;
  Number top_speed;  // see Sweep
  Number inverse_spacing[3];
  Number sound_share[3];
  Number x_lower, x_spacing;      // of the whole grid,
  int x_offset;                   // and the place of this block in it
  Number faint[2];                // of the first variable and of the others: see drop_faint_trace
  Number film = tiny_of<Number>;  // see Sweep
  Number rounding[2] = {1, 1};    // the `rounding_gain` of E and of the blend
  Activity activity;
  Borrowed<Report> report;

  /// The same stage, with its numbers in the precision of a kernel.
  template <class Other>
  StageOf<Other> in() const {
    const auto as = [](Number number) { return static_cast<Other>(number); };
    return {from,
            material,
            to,
            start,
            saved,
            as(dt),
            blends,
            as(euler_weight),
            as(saved_weight),
            axis,
            as(own_gain),
            as(earlier_gain),
            discharge_cells,
            has_capacity,
            has_friction,
            has_source,
            as(top_speed),
            {as(inverse_spacing[0]), as(inverse_spacing[1]), as(inverse_spacing[2])},
            {as(sound_share[0]), as(sound_share[1]), as(sound_share[2])},
            as(x_lower),
            as(x_spacing),
            x_offset,
            {as(faint[0]), as(faint[1])},
            as(film),
            {as(rounding[0]), as(rounding[1])},
            activity,
            report};
  }

  static SHARPWAVE_INLINE Stored<Number>* numbers_of(const Borrowed<double>& view) {
    return reinterpret_cast<Stored<Number>*>(view.data());
  }

  template <int Variables>
  SHARPWAVE_INLINE void prefetch_for_update(Offset at) const {
    prefetch<Variables>(numbers_of(to) + at, from.layout.pitch);
    if (blends) prefetch<Variables>(numbers_of(start) + at, from.layout.pitch);
  }

  /// `to`, from E at an offset in the field, if the stage `blends`.
  template <class Real>
  SHARPWAVE_INLINE Real blend(const Real& euler, Offset at) const {
    const Real base = load<Real>(numbers_of(start) + at);
    Real increment = euler_weight * (euler - base);
    if (saved_weight > 0) increment += saved_weight * (load<Real>(numbers_of(saved) + at) - base);
    return unbiased_sum(base, Number(1), increment, rounding[1]);
  }
};

using Stage = StageOf<double>;

}  // namespace sharpwave
