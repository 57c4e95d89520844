// Which kernels exist for an equation. Each costs build time, so not every combination does.
#pragma once

#include "kernels/methods/classic_sound.hpp"
#include "kernels/methods/semi_discrete.hpp"
#include "kernels/reconstruction/smooth_bed.hpp"
#include "kernels/reconstruction/transmitted.hpp"
#include "kernels/reconstruction/wave_slope.hpp"
#include "kernels/reconstruction/weno_wide.hpp"
#include "solver/kernels_of.hpp"

namespace sharpwave::detail {

/// With one variable and q-waves the four reconstructions are the same, and one kernel serves.
template <class Eq>
constexpr bool is_scalar =
    num_variables<Eq> == 1 && Eq::wave_kind == WaveKind::q_waves && !has_interface_source<Eq>;

/// With a material or a source, the mean flux over a face would need their slopes along it too.
template <class Eq>
constexpr bool has_face_quadrature = Eq::dimension == 2 && has_flux<Eq>&& Eq::conservative &&
                                     !has_interface_source<Eq> && !Eq::carries_sound;

/// Whether `wave` is built with the wide stencil and with face quadrature.
template <class Eq>
constexpr bool has_all_wave_forms = Eq::dimension == 1 || !has_eigenvectors<Eq>;

template <class Eq>
std::string why_unsupported(const Scheme& scheme) {
  const bool is_wave = scheme.reconstruction == Reconstruction::wave && !is_scalar<Eq>;
  if (scheme.is_classic() && scheme.limiter == Limiter::transmission && !Eq::carries_sound)
    return "the transmission limiter is for acoustics and elasticity; use mc";
  if (scheme.smooth_bed && !has_bed_source<Eq>)
    return "smooth_bed needs shallow_water with solver = \"fwave\"";
  if (scheme.smooth_bed && scheme.reconstruction != Reconstruction::balanced) {
    return "smooth_bed needs reconstruction = \"balanced\"";
  }
  if (scheme.multidimensional && !has_face_quadrature<Eq>) {
    return "multidimensional is for 2D conservation laws with no bed; linear equations in a "
           "uniform medium have their full order without it";
  }
  if (scheme.multidimensional && scheme.is_wide())
    return "multidimensional needs order 5 and its usual weights";
  if ((scheme.is_wide() || scheme.multidimensional) && is_wave && !has_all_wave_forms<Eq>) {
    return "beyond 1D, reconstruction = \"wave\" has order 5, its usual weights and no "
           "multidimensional form; use characteristic or balanced";
  }
  return "";
}

template <class Shape, class Eq, class Method>
std::unique_ptr<Kernels> kernels_of(const Eq& equation, const Method& method) {
  return std::make_unique<KernelsOf<Eq, Method, Shape>>(equation, method);
}

template <class Shape, bool WithWave, bool Multidimensional, class Eq, class Weno>
std::unique_ptr<Kernels> weno_kernels(const Eq& equation, [[maybe_unused]] Reconstruction form,
                                      const Weno& weno) {
  const auto with = [&](auto reconstruction) {
    return kernels_of<Shape>(
        equation, SemiDiscrete<decltype(reconstruction), Multidimensional>{reconstruction});
  };
  if constexpr (WithWave && !is_scalar<Eq>) {
    if (form == Reconstruction::wave) return with(WaveSlope<Weno>{weno});
  }
  if constexpr (Eq::carries_sound) {
    if (form == Reconstruction::characteristic || form == Reconstruction::balanced) {
      if constexpr (Eq::is_linear) {
        return with(Transmitted<Weno>{weno});
      } else {
        const bool is_one_sided = form == Reconstruction::characteristic && Weno::reach == 3;
        return with(TransmittedNonlinear<Weno>{weno, is_one_sided});
      }
    }
  } else if constexpr (has_eigenvectors<Eq> && !is_scalar<Eq>) {
    if (form == Reconstruction::balanced)
      return with(CharacteristicWise<Weno, has_interface_source<Eq>>{weno});
    if (form == Reconstruction::characteristic) return with(CharacteristicWise<Weno, false>{weno});
  }
  return with(ComponentWise<Weno>{weno});
}

/// For a scheme that why_unsupported has passed.
template <class Shape, class Eq>
std::unique_ptr<Kernels> choose_kernels(const Eq& equation, const Scheme& scheme) {
  const Reconstruction form = scheme.reconstruction;
  if (scheme.is_classic()) {
    using Method = std::conditional_t<Eq::carries_sound, ClassicSound, Classic>;
    return kernels_of<Shape>(equation, Method{Classic{scheme.limiter}});
  }
  if constexpr (has_bed_source<Eq>) {
    if (scheme.smooth_bed)
      return kernels_of<Shape>(
          equation, SemiDiscrete<SmoothBed<WenoWide>>{{{scheme.order, scheme.z_weights}}});
  }
  if constexpr (has_face_quadrature<Eq>) {
    if (scheme.multidimensional)
      return weno_kernels<Shape, has_all_wave_forms<Eq>, true>(equation, form, Weno5{});
  }
  if (scheme.is_wide()) {
    const bool is_calm = scheme.meets_strong_contrast && form != Reconstruction::component &&
                         form != Reconstruction::wave;
    return weno_kernels<Shape, has_all_wave_forms<Eq>, false>(
        equation, form, WenoWide{scheme.order, scheme.z_weights, is_calm});
  }
  return weno_kernels<Shape, true, false>(equation, form, Weno5{});
}

}  // namespace sharpwave::detail
