// What the kernels ask of an equation, and what they supply where an optional member is absent.
// docs/library.md lists the members.
#pragma once

#include <array>
#include <type_traits>

#include "kernels/fluctuations.hpp"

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
  static constexpr WaveKind wave_kind = WaveKind::q_waves;
  static constexpr std::array<MaterialField, 0> materials{};
  static constexpr std::array<const char*, 0> derived_fields{};
  /// Where a vector with a component per dimension starts among the variables, and among the
  /// materials; -1 if there is none. It is turned to each face's normal, and reflected at a wall.
  static constexpr int vector_variable = -1;
  static constexpr int vector_material = -1;
  /// How many of the last variables, after turning, no wave through the face ever changes.
  static constexpr int idle_variables = 0;
  /// False if `flux` holds only inside a cell, as A(x) q does for q_t + A(x) q_x = 0.
  static constexpr bool conservative = true;
  /// True for sound in a medium at rest, which has the members that kernels/sound.hpp lists.
  static constexpr bool carries_sound = false;
  /// True if the first material is the velocity that carries q, and a face sees its mean over that
  /// face, not over the cell: see kernels/face_velocity.hpp.
  static constexpr bool has_face_velocities = false;
  /// What `admissible` demands, for error messages.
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
template <class Eq>
const FaceState<Eq, double>& side();
template <class Eq>
const CellState<Eq, double>& cell();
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
SHARPWAVE_DETECT(eigenvectors, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(interface_source, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(safe_fluxes, detail::side<Eq>(), detail::side<Eq>());
SHARPWAVE_DETECT(flux, detail::side<Eq>());
SHARPWAVE_DETECT(evaluate, detail::side<Eq>());
SHARPWAVE_DETECT(matrix, detail::side<Eq>());
SHARPWAVE_DETECT(bed_source, detail::side<Eq>().q, 0.0);
SHARPWAVE_DETECT(keep_heat, detail::cell<Eq>(), std::declval<CellState<Eq, double>&>());
SHARPWAVE_DETECT(source, detail::cell<Eq>(), 0.0);
SHARPWAVE_DETECT(admissible, detail::cell<Eq>());
SHARPWAVE_DETECT(inertia, detail::cell<Eq>());
#undef SHARPWAVE_DETECT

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
  const Real fastest = max(max(abs(basis.speed(0)), abs(basis.speed(m - 1))), 1e-30);
  Vec<Real, m> floored;
  SHARPWAVE_UNROLL
  for (int p = 0; p < m; ++p) floored[p] = max(square(basis.speed(p)), square(0.1 * fastest));
  Vec<Real, m> result = reciprocals(floored);
  SHARPWAVE_UNROLL
  for (int p = 0; p < m; ++p) result[p] = result[p] * basis.speed(p);
  return result;
}

/// The waves between two states, as jumps in q that leave out what the interface source balances.
/// For f-waves this is the paper's W = Z / s, kept finite where s vanishes.
template <class Eq, class Side>
SHARPWAVE_INLINE auto q_waves(const Eq& equation, const Side& left, const Side& right) {
  if constexpr (has_interface_source<Eq> && has_eigenvectors<Eq>) {
    // With Roe's average Z = s (l·Δq) - l·S, so only the source's part needs the division.
    auto waves = split(equation.eigenvectors(left, right), right.q - left.q);
    auto source = waves.basis.decompose(equation.interface_source(left, right));
    auto inverse_speed = slowness<decltype(waves.basis.speed(0))>(waves.basis);
    SHARPWAVE_UNROLL
    for (int p = 0; p < decltype(waves)::size; ++p) {
      waves.strength[p] = waves.strength[p] - source[p] * inverse_speed[p];
    }
    return waves;
  } else {
    auto waves = normalised(equation.waves(evaluated(equation, left), evaluated(equation, right)));
    if constexpr (Eq::wave_kind == WaveKind::f_waves) {
      // A slow wave is no trouble in itself: sound is slow in a dense layer.
      SHARPWAVE_UNROLL
      for (int p = 0; p < decltype(waves)::size; ++p) {
        const auto s = waves.basis.speed(p);
        waves.strength[p] = waves.strength[p] * s / max(square(s), tiny);
      }
    }
    return waves;
  }
}

}  // namespace sharpwave
