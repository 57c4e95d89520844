// The description of one Runge-Kutta stage, as the stage kernel receives it.
#pragma once

#include <cstring>

#include "kernels/grid/activity.hpp"
#include "kernels/grid/field.hpp"
#include "kernels/grid/geometry.hpp"
#include "kernels/grid/side_fields.hpp"
#include "kernels/grid/source_map.hpp"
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

/// What a stage has in any precision.
struct StageFields {
  Field from;
  Field material;
  Borrowed<double> to, start, saved;  // laid out as `from` is
  bool blends;
  /// With dimensional splitting, F holds only this axis's terms, unless it is `source_only`.
  int axis;
  /// For each side that fixes a flux, the index of the cells above its faces.
  Vec<int, 6> fixed_faces{-1, -1, -1, -1, -1, -1};
  SideField fixed_fluxes;
  bool has_capacity;
  /// If so, `to` holds the values of [source] where it acts as the stage begins, which costs no
  /// memory.
  bool has_source;
  SourceMap source;
  Activity activity;
  Borrowed<Report> report;
};

/// With E = from + dt F(from), a forward Euler step, the stage computes
///   to = E                                                          unless it `blends`,
///   to = start + euler_weight (E - start) + saved_weight (saved - start)    if it does.
/// Written in differences, a constant state stays constant to the bit.
template <class Number, template <class> class Geometry = Uniform>
struct StageOf : StageFields {
  Geometry<Number> geometry;
  Number dt, euler_weight, saved_weight;
  Number own_gain, earlier_gain, top_speed;  // see Sweep
  Number faint[2];              // too little to matter: of the first variable, and of the others
  Number rounding[2] = {1, 1};  // the `rounding_gain` of E and of the blend

  /// The same stage, with its numbers in the precision of a kernel.
  template <class Other>
  StageOf<Other, Geometry> in() const {
    const auto as = [](Number number) { return static_cast<Other>(number); };
    return {*this,
            geometry.template in<Other>(),
            as(dt),
            as(euler_weight),
            as(saved_weight),
            as(own_gain),
            as(earlier_gain),
            as(top_speed),
            {as(faint[0]), as(faint[1])},
            {as(rounding[0]), as(rounding[1])}};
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
    return stochastic_sum(base, Number(1), increment, rounding[1]);
  }
};

using Stage = StageOf<double>;

}  // namespace sharpwave
