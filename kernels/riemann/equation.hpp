// What the kernels ask of an equation, and what they supply where an optional member is absent.
// docs/equation-members.md describes every member.
#pragma once

#include <array>
#include <type_traits>

#include "kernels/numbers/fixed.hpp"
#include "kernels/riemann/fluctuations.hpp"
#include "kernels/riemann/profile.hpp"

namespace sharpwave {

/// Describes a material field to the problem file.
struct MaterialField {
  enum Range { any_value, positive };
  const char* name;
  Range range = any_value;
  bool required = true;  // if not, it is 0 unless given
};

/// The first N names of a list, for equations whose vectors have a component per dimension.
template <int N, class T, std::size_t Length>
constexpr std::array<T, N> first(const std::array<T, Length>& list) {
  std::array<T, N> result{};
  for (int i = 0; i < N; ++i) result[i] = list[i];
  return result;
}

/// The base of every equation. It holds the defaults, which an equation hides with its own.
struct Equation {
  using ParameterType = double;
  static constexpr WaveKind wave_kind = WaveKind::q_waves;
  static constexpr std::array<MaterialField, 0> materials{};
  static constexpr std::array<const char*, 0> derived_fields{};
  static constexpr int vector_variable = -1;
  static constexpr int vector_material = -1;
  static constexpr int idle_variables = 0;
  static constexpr bool conservative = true;
  static constexpr bool carries_sound = false;
  static constexpr bool has_face_velocities = false;
  static constexpr bool has_directions = false;
  static constexpr bool has_sloping_material = false;
  static constexpr bool knows_waves = true;
  static constexpr bool is_water = false;
  static constexpr bool steadies_shocks = false;
  static constexpr const char* requirement = "";
};

template <class Eq>
constexpr int num_variables = std::tuple_size_v<std::remove_cv_t<decltype(Eq::variables)>>;
template <class Eq>
constexpr int num_materials = std::tuple_size_v<std::remove_cv_t<decltype(Eq::materials)>>;
template <class Eq>
constexpr int num_derived = std::tuple_size_v<std::remove_cv_t<decltype(Eq::derived_fields)>>;
template <class Eq>
constexpr int num_face_variables = num_variables<Eq> - Eq::idle_variables;

/// What an equation sees of a cell, and of one side of a face.
template <class Eq, class Real>
using CellState = State<Real, num_variables<Eq>, num_materials<Eq>>;
template <class Eq, class Real>
using FaceState = State<Real, num_face_variables<Eq>, num_materials<Eq>>;
template <class Eq, class Real>
using FaceVec = Vec<Real, num_face_variables<Eq>>;

namespace detail {
/// A number type that an equation's members take. A Single does not mix with a double.
template <class Eq>
using Trial =
    std::conditional_t<std::is_same_v<typename Eq::ParameterType, Single>, Single, double>;
template <class Eq>
const FaceState<Eq, Trial<Eq>>& side();
template <class Eq>
const CellState<Eq, Trial<Eq>>& cell();
}  // namespace detail

// has_NAME<Eq> tells whether an equation can be called as `equation.NAME(arguments)`.
#define SHARPWAVE_DETECT(name, ...)  \
  template <class Eq, class = void>  \
  constexpr bool has_##name = false; \
  template <class Eq>                \
  inline constexpr bool              \
      has_##name<Eq, std::void_t<decltype(std::declval<const Eq&>().name(__VA_ARGS__))>> = true

SHARPWAVE_DETECT(waves, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(fluctuations, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(middle_states, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(dissipation, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(face_flux, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(eigenvectors, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(interface_source, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(safe_fluxes, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(flux, detail::side<Eq>());
SHARPWAVE_DETECT(evaluate, detail::side<Eq>());
SHARPWAVE_DETECT(matrix, detail::side<Eq>());
SHARPWAVE_DETECT(bed_source, detail::side<Eq>().q, detail::Trial<Eq>{});
SHARPWAVE_DETECT(keep_heat, detail::cell<Eq>(), std::declval<CellState<Eq, double>&>());
SHARPWAVE_DETECT(source, detail::cell<Eq>(), detail::Trial<Eq>{});
SHARPWAVE_DETECT(admissible, detail::cell<Eq>());
SHARPWAVE_DETECT(inertia, detail::cell<Eq>());
SHARPWAVE_DETECT(total_fluctuation, detail::side<Eq>(), detail::side<Eq>(),
                 std::declval<Profile<detail::Trial<Eq>, num_face_variables<Eq>>>());
#undef SHARPWAVE_DETECT

/// Whether it has an interface source that is not known to vanish, as that of a flat bed is.
template <class Eq, class = void>
constexpr bool has_uneven_source = has_interface_source<Eq>;
template <class Eq>
inline constexpr bool  // by the type, since nvcc's two passes disagree on a conversion here
    has_uneven_source<Eq, std::enable_if_t<std::is_same_v<decltype(Eq::is_flat), Fixed<true>>>> =
        false;

/// With one variable and q-waves the four reconstructions are the same, and one kernel serves.
template <class Eq>
constexpr bool is_scalar =
    num_variables<Eq> == 1 && Eq::wave_kind == WaveKind::q_waves && !has_interface_source<Eq>;

/// Whether `multidimensional` applies: it corrects a flux, or the source of a bed.
template <class Eq>
constexpr bool has_face_quadrature = Eq::dimension >= 2 && has_flux<Eq>&& Eq::conservative &&
                                     (has_bed_source<Eq> || !has_interface_source<Eq>);

/// The equation at a face normal to an axis. Most are the same in all directions, once turned.
template <int Axis, class Eq>
SHARPWAVE_INLINE decltype(auto) facing(const Eq& equation) {
  if constexpr (Eq::has_directions) {
    return equation.template along<Axis>();
  } else {
    return equation;
  }
}

/// A side, with whatever the equation finds too costly to compute from it more than once.
template <class Eq, class Side>
SHARPWAVE_INLINE auto evaluated([[maybe_unused]] const Eq& equation, const Side& side) {
  if constexpr (has_evaluate<Eq>) {
    return equation.evaluate(side);
  } else {
    return side;
  }
}

/// What the fluctuations of a conservative solver sum to.
template <class Eq, class Side>
SHARPWAVE_INLINE auto flux_jump(const Eq& equation, const Side& left, const Side& right) {
  auto jump = equation.flux(right) - equation.flux(left);
  if constexpr (has_interface_source<Eq>) {
    return jump - equation.interface_source(left, right);
  } else {
    return jump;
  }
}

template <class Eq, class Side>
SHARPWAVE_INLINE auto solve_riemann(const Eq& equation, const Side& left, const Side& right) {
  if constexpr (has_fluctuations<Eq>) {
    return equation.fluctuations(left, right);
  } else if constexpr (has_dissipation<Eq>) {
    return fluctuations_from(flux_jump(equation, left, right), equation.dissipation(left, right));
  } else {
    return upwind<Eq::wave_kind>(equation.waves(left, right));
  }
}

/// Whether a cell is finite and, as far as the equation can tell, physical.
template <class Eq, class Real, int N, int M>
SHARPWAVE_INLINE Mask<Real> is_valid([[maybe_unused]] const Eq& equation,
                                     const State<Real, N, M>& cell) {
  Real nothing(0.0);  // but NaN, once it meets a number that is not finite
  SHARPWAVE_UNROLL
  for (int v = 0; v < N; ++v) nothing = mul_add(0.0, cell.q[v], nothing);
  Mask<Real> valid = nothing <= 0.0;
  if constexpr (has_admissible<Eq>) valid = valid && equation.admissible(cell);
  return valid;
}

/// 1 / speed for each wave, brought smoothly to zero for waves ten times slower than the fastest.
template <class Real, class Basis>
SHARPWAVE_INLINE Vec<Real, Basis::size> slowness(const Basis& basis) {
  constexpr int m = Basis::size;
  const Real fastest =
      max(max(abs(basis.speed(0)), abs(basis.speed(m - 1))), by_precision<Real>(1e-30, 1e-7));
  Vec<Real, m> floored;
  SHARPWAVE_UNROLL
  for (int p = 0; p < m; ++p) floored[p] = max(square(basis.speed(p)), square(0.1 * fastest));
  Vec<Real, m> result = reciprocals(floored);
  SHARPWAVE_UNROLL
  for (int p = 0; p < m; ++p) result[p] = result[p] * basis.speed(p);
  return result;
}

/// The strengths of the part of a jump that the interface source holds in place. With Roe's average
/// Z = s (l·Δq) - l·S, so only this part of W = Z / s needs the division.
template <class Eq, class Basis, class Side>
SHARPWAVE_INLINE auto held_by_source(const Eq& equation, const Basis& basis, const Side& left,
                                     const Side& right) {
  auto held = basis.decompose(equation.interface_source(left, right));
  auto inverse_speed = slowness<decltype(basis.speed(0))>(basis);
  SHARPWAVE_UNROLL
  for (int p = 0; p < Basis::size; ++p) held[p] = held[p] * inverse_speed[p];
  return held;
}

/// The waves between two states, as jumps in q that leave out what the interface source balances.
/// For f-waves this is the paper's W = Z / s, kept finite where s vanishes.
template <class Eq, class Side>
SHARPWAVE_INLINE auto q_waves(const Eq& equation, const Side& left, const Side& right) {
  if constexpr (has_interface_source<Eq> && has_eigenvectors<Eq>) {
    auto waves = split(equation.eigenvectors(left, right), right.q - left.q);
    waves.strength = waves.strength - held_by_source(equation, waves.basis, left, right);
    return waves;
  } else {
    auto waves = normalised(equation.waves(evaluated(equation, left), evaluated(equation, right)));
    if constexpr (Eq::wave_kind == WaveKind::f_waves) {
      // A slow wave is no trouble in itself: sound is slow in a dense layer.
      SHARPWAVE_UNROLL
      for (int p = 0; p < decltype(waves)::size; ++p) {
        const auto s = waves.basis.speed(p);
        waves.strength[p] = waves.strength[p] * s / max(square(s), tiny_of<decltype(s * s)>);
      }
    }
    return waves;
  }
}

}  // namespace sharpwave
