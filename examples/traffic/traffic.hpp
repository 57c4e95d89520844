// Traffic on a road with a varying speed limit: q_t + (limit(x) q (1 - q))_x = 0, where the
// density of cars q is 0 on an empty road and 1 in a jam (Lighthill, Whitham and Richards).
#pragma once

#include <sharpwave.hpp>

namespace road {

using namespace sharpwave;

struct Traffic : Equation {
  static constexpr auto name = "traffic";
  static constexpr int dimension = 1;
  static constexpr std::array variables{"q"};
  static constexpr std::array materials{MaterialField{"limit", MaterialField::positive}};

  template <class Real>
  using Side = State<Real, 1, 1>;  // one variable and one material field

  template <class Real>
  SHARPWAVE_INLINE Vec<Real, 1> flux(const Side<Real>& side) const {
    return {side.material[0] * side.q[0] * (1.0 - side.q[0])};
  }

  template <class Real>
  SHARPWAVE_INLINE auto waves(const Side<Real>& left, const Side<Real>& right) const {
    const Real limit = 0.5 * (left.material[0] + right.material[0]);
    return plain_waves<Real, 1, 1>({right.q - left.q}, {limit * (1.0 - left.q[0] - right.q[0])});
  }

  // As many cars cross a face as want to leave on its left and find room on its right.
  template <class Real>
  SHARPWAVE_INLINE Fluctuations<Real, 1> fluctuations(const Side<Real>& left,
                                                      const Side<Real>& right) const {
    const Real demand = flux<Real>({{min(left.q[0], 0.5)}, left.material})[0];
    const Real supply = flux<Real>({{max(right.q[0], 0.5)}, right.material})[0];
    Vec<Real, 1> crossing{min(demand, supply)};
    const Real fastest = max(left.material[0], right.material[0]);
    return {crossing - flux(left), flux(right) - crossing, fastest, Real(0.0)};
  }
};

}  // namespace road
