// Kernels that are compiled before the problem is known: those of a program with its own equations,
// and those that come with a package. Each costs build time, so the rarer schemes are left out, and
// one kernel serves several orders.
#pragma once

#include "kernels/methods/method_for.hpp"
#include "modules/kernels_of.hpp"
#include "problem/scheme.hpp"

namespace sharpwave::detail {

template <class Eq>
constexpr bool has_multidimensional_kernels =
    Eq::dimension == 2 && HasFaceQuadrature<Eq> && !HasInterfaceSource<Eq> && !HasOwnMethods<Eq>;

/// Whether `wave` is built with the wide stencil and with face quadrature.
template <class Eq>
constexpr bool has_all_wave_forms = Eq::dimension == 1 || !HasEigenbasis<Eq> || ScalarEquation<Eq>;

template <class Eq>
bool is_precompiled(const Scheme& scheme) {
  if (scheme.is_single() || scheme.is_hybrid()) return false;
  if (scheme.multidimensional && (scheme.is_wide() || !has_multidimensional_kernels<Eq>))
    return false;
  return has_all_wave_forms<Eq> || scheme.reconstruction != Reconstruction::wave ||
         !(scheme.is_wide() || scheme.multidimensional);
}

template <class Shape, bool WithWave, bool Multidimensional, class Eq, class Weno>
std::unique_ptr<Kernels> weno_kernels(const Eq& equation, Reconstruction form, const Weno& weno) {
  using Form = Reconstruction;
  const auto with = [&](const auto& method) { return kernels_of<Shape>(equation, method); };
  if constexpr (WithWave) {
    if (form == Form::wave) return with(weno_method<Eq, Form::wave, Multidimensional>(weno));
  }
  if (form == Form::balanced) return with(weno_method<Eq, Form::balanced, Multidimensional>(weno));
  if (form == Form::characteristic)
    return with(weno_method<Eq, Form::characteristic, Multidimensional>(weno));
  return with(weno_method<Eq, Form::component, Multidimensional>(weno));
}

/// Null unless the scheme `is_precompiled`.
template <class Shape, class Eq>
std::unique_ptr<Kernels> choose_kernels(const Eq& equation, const Scheme& scheme) {
  if (!is_precompiled<Eq>(scheme)) return nullptr;
  if (scheme.is_classic()) return kernels_of<Shape>(equation, classic_method<Eq>(scheme.limiter));
  const Reconstruction form = scheme.reconstruction;
  const WenoWide wide{scheme.order, scheme.has_z_weights(), scheme.reverts_to_weno5()};
  if constexpr (HasSmoothSource<Eq>) {
    if (scheme.smooth_bed)
      return kernels_of<Shape>(equation, smooth_source_method<Eq, false>(wide));
  }
  if constexpr (has_multidimensional_kernels<Eq>) {
    if (scheme.multidimensional)
      return weno_kernels<Shape, has_all_wave_forms<Eq>, true>(equation, form, Weno5{});
  }
  if (scheme.is_wide())
    return weno_kernels<Shape, has_all_wave_forms<Eq>, false>(equation, form, wide);
  return weno_kernels<Shape, true, false>(equation, form, Weno5{});
}

}  // namespace sharpwave::detail
