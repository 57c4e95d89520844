// The method that a scheme's keys mean for an equation.
#pragma once

#include "kernels/methods/hancock.hpp"
#include "kernels/methods/semi_discrete.hpp"
#include "kernels/reconstruction/form.hpp"
#include "kernels/reconstruction/wave_slope.hpp"
#include "kernels/reconstruction/weno_wide.hpp"

namespace sharpwave {

template <class Eq, Reconstruction Form, class Weno>
auto reconstruction_for(const Weno& weno) {
  constexpr bool keeps_steady_states =
      (HasUnevenSource<Eq> && Form == Reconstruction::wave) ||
      (HoldsJumps<Eq> && Form == Reconstruction::balanced && HasEigenbasis<Eq>);
  if constexpr (is_hybrid<Weno> && !keeps_steady_states) {
    auto limited = reconstruction_for<Eq, Form>(weno.limited);
    return Hybrid<decltype(limited)>{limited};
  } else if constexpr (Form == Reconstruction::wave && !ScalarEquation<Eq>) {
    return WaveSlope<Weno>{weno};
  } else if constexpr (Form == Reconstruction::component || ScalarEquation<Eq> ||
                       !HasEigenbasis<Eq>) {
    return ComponentWise<Weno>{weno};
  } else if constexpr (HasOwnMethods<Eq>) {
    return typename Eq::MethodRules::template Characteristic<Weno, Form>{weno};
  } else {
    constexpr bool balances = Form == Reconstruction::balanced && HoldsJumps<Eq>;
    return CharacteristicWise<Weno, balances>{weno};
  }
}

template <class Eq, Reconstruction Form, bool Multidimensional, class Weno>
auto weno_method(const Weno& weno) {
  auto reconstruction = reconstruction_for<Eq, Form>(weno);
  return SemiDiscrete<decltype(reconstruction), Multidimensional>{reconstruction};
}

template <class Eq, bool Multidimensional, class Weno>
auto smooth_source_method(const Weno& weno) {
  using Own = typename Eq::SmoothSourceRules::template Reconstruction<Weno>;
  return SemiDiscrete<Own, Multidimensional>{{weno}};
}

template <class Eq>
auto classic_method(Limiter limiter) {
  if constexpr (HasOwnMethods<Eq>) {
    return typename Eq::MethodRules::ClassicScheme{{limiter}};
  } else {
    return std::conditional_t<Eq::knows_waves, Classic, Hancock>{Classic{limiter}};
  }
}

}  // namespace sharpwave
