// Characteristic-wise reconstruction of sound, on the jumps that kernels/equations/sound/sound.hpp
// carries to each cell. In a uniform medium it is CharacteristicWise.
#pragma once

#include "kernels/equations/sound/one_sided.hpp"
#include "kernels/equations/sound/sound.hpp"
#include "kernels/reconstruction/component.hpp"

namespace sharpwave {

/// For a linear law. Only the wave that leaves a cell through a face counts there, so a face takes
/// two one-sided WENO values, where the general form takes four.
template <class Weno>
struct Transmitted {
  static constexpr int reach = Weno::reach;
  static constexpr int first = 1 - reach;
  static constexpr int last = reach - 1;
  static constexpr bool prepares_faces = true;
  static constexpr bool has_costly_states = true;
  Weno weno;

  template <class Real>
  struct Record {
    Junction<Real> junction;
  };

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    return Record<typename Line::Real>{
        junction(equation.sound(line.state(-1)), equation.sound(line.state(0)))};
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states(const Eq& /*equation*/, const Line& line,
                               const Records& records) const {
    auto increments = weno.of_sides(carried_jumps<2 * last, -1, 1>(records),
                                    carried_jumps<2 * last, 0, -1>(records));
    // The pressure alone takes the change in p ± Z u. That spoils only the wave that does not
    // count.
    FaceValues<FaceVec<Eq, typename Line::Real>> values{line.q(-1), line.q(0)};
    values.left[Eq::p] = mul_add(Weno::scale, increments.forward, values.left[Eq::p]);
    values.right[Eq::p] = mul_add(-Weno::scale, increments.backward, values.right[Eq::p]);
    return values;
  }
};

/// For any law. Each cell splits its carried jumps into the face's eigenvectors, as they would be
/// in that cell's material, and the equation's `sound_jump` turns the result into its variables.
/// `OneSided` is for lone interfaces, and only with Weno5: see one_sided.hpp.
template <class Weno, bool OneSided>
struct TransmittedNonlinear {
  static constexpr int reach = Weno::reach;
  static constexpr int first = 1 - reach;
  static constexpr int last = reach - 1;
  static constexpr bool prepares_faces = true;
  static constexpr bool has_costly_states = true;
  Weno weno;

  template <class Real>
  struct Record {
    Junction<Real> junction;
    Vec<Real, 2> stiffening, speed;
    Real softening;  // undoes the junction's mean stiffening
    Real slowing;
  };

  template <class Eq, class Line>
  SHARPWAVE_INLINE auto prepare(const Eq& equation, const Line& line) const {
    auto left = equation.sound(line.state(-1));
    auto right = equation.sound(line.state(0));
    using Real = decltype(left.speed);
    return Record<Real>{junction(left, right),
                        {left.stiffening, right.stiffening},
                        {left.speed, right.speed},
                        1.0 / mean_stiffening(left, right),
                        OneSided ? slowing(left, right) : Real(0.0)};
  }

  template <class Eq, class Line, class Records>
  SHARPWAVE_INLINE auto states(const Eq& equation, const Line& line, const Records& records) const {
    using Real = typename Line::Real;
    auto below = families<-1>(records);
    auto above = families<0>(records);
    auto slow = weno.of_sides(below.slow, above.slow);
    auto fast = weno.of_sides(below.fast, above.fast);
    const auto jump = [&](int side, const Real& of_slow, const Real& of_fast) {
      auto here = records(0);
      return 0.25 * Weno::scale * here.softening *
             equation.sound_jump(line.material(side - 1), here.speed[side], of_slow + of_fast,
                                 here.stiffening[1] * of_fast - here.stiffening[0] * of_slow);
    };
    return FaceValues<FaceVec<Eq, Real>>{line.q(-1) + jump(0, slow.forward, fast.forward),
                                         line.q(0) - jump(1, slow.backward, fast.backward)};
  }

 private:
  template <class Jumps>
  struct Families {
    Jumps slow, fast;
  };

  /// The strengths of a cell's jumps, but for a common factor. In p and Z u, the face's
  /// eigenvectors are (1, -g_left) and (1, g_right), for the stiffening g.
  template <int Cell, class Records>
  SHARPWAVE_INLINE auto families(const Records& records) const {
    auto forward = carried_jumps<2 * last, Cell, 1>(records);
    auto backward = carried_jumps<2 * last, Cell, -1>(records);
    if constexpr (OneSided) {
      auto cut = lone_interface<Cell>(records);
      extrapolate(forward, cut);
      extrapolate(backward, cut);
    }
    Families<decltype(forward)> result;
    SHARPWAVE_UNROLL
    for (int k = 0; k < 2 * last; ++k) {
      auto p = records(Cell + 1 - last + k).softening * (forward[k] + backward[k]);
      auto zu = forward[k] - backward[k];
      result.slow[k] = mul_add(records(0).stiffening[1], p, negated(zu));
      result.fast[k] = mul_add(records(0).stiffening[0], p, zu);
    }
    return result;
  }
};

}  // namespace sharpwave
