// The method that a scheme's keys mean for an equation.
#pragma once

#include "kernels/equations/sound/classic_sound.hpp"
#include "kernels/equations/sound/transmitted.hpp"
#include "kernels/equations/water/smooth_bed.hpp"
#include "kernels/methods/hancock.hpp"
#include "kernels/methods/semi_discrete.hpp"
#include "kernels/reconstruction/form.hpp"
#include "kernels/reconstruction/wave_slope.hpp"
#include "kernels/reconstruction/weno_wide.hpp"

namespace sharpwave {

template <class Eq, Reconstruction Form, class Weno>
auto reconstruction_for(const Weno& weno) {
  constexpr bool keeps_steady_states =
      has_uneven_source<Eq> &&
      (Form == Reconstruction::wave || (Form == Reconstruction::balanced && has_eigenvectors<Eq>));
  if constexpr (is_hybrid<Weno> && !keeps_steady_states) {
    auto limited = reconstruction_for<Eq, Form>(weno.limited);
    return Hybrid<decltype(limited)>{limited};
  } else if constexpr (Form == Reconstruction::wave && !is_scalar<Eq>) {
    return WaveSlope<Weno>{weno};
  } else if constexpr (Form == Reconstruction::component || is_scalar<Eq> ||
                       !has_eigenvectors<Eq>) {
    return ComponentWise<Weno>{weno};
  } else if constexpr (!Eq::carries_sound) {
    constexpr bool balances = Form == Reconstruction::balanced && has_uneven_source<Eq>;
    return CharacteristicWise<Weno, balances>{weno};
  } else if constexpr (Eq::is_linear) {
    return Transmitted<Weno>{weno};
  } else {
    constexpr bool is_one_sided =
        Form == Reconstruction::characteristic && std::is_same_v<Weno, Weno5>;
    return TransmittedNonlinear<Weno, is_one_sided>{weno};
  }
}

template <class Eq, Reconstruction Form, bool Multidimensional, class Weno>
auto weno_method(const Weno& weno) {
  auto reconstruction = reconstruction_for<Eq, Form>(weno);
  return SemiDiscrete<decltype(reconstruction), Multidimensional>{reconstruction};
}

template <bool Multidimensional, class Weno>
auto smooth_bed_method(const Weno& weno) {
  return SemiDiscrete<SmoothBed<Weno>, Multidimensional>{{weno}};
}

template <class Eq>
auto classic_method(Limiter limiter) {
  using ByWaves = std::conditional_t<Eq::carries_sound, ClassicSound, Classic>;
  return std::conditional_t<Eq::knows_waves, ByWaves, Hancock>{Classic{limiter}};
}

}  // namespace sharpwave
