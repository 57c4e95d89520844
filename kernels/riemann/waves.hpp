// States, and the waves of the Riemann problem between two of them (section 2.1 of the paper).
#pragma once

#include <type_traits>

#include "kernels/numbers/vec.hpp"

namespace sharpwave {

/// One side of a face. Its vectors are rotated so that their first component is along the normal.
template <class Real, int Variables, int Materials>
struct State {
  Vec<Real, Variables> q;
  Vec<Real, Materials> material;
};

template <class Real, int N, int M>
SHARPWAVE_INLINE State<Real, N, M> select(const Mask<Real>& which, const State<Real, N, M>& yes,
                                          const State<Real, N, M>& no) {
  State<Real, N, M> result{select(which, yes.q, no.q), {}};
  if constexpr (M > 0) result.material = select(which, yes.material, no.material);
  return result;
}

/// Whether a solver splits the jump in q into waves W, or the jump in the flux into f-waves Z.
enum class WaveKind { q_waves, f_waves };

/// Wave p is strength[p] * basis.direction(p), and travels at basis.speed(p); the slowest is first.
/// A basis is a struct of numbers with `size`, `speed(p)` and `direction(p)`. A basis of
/// eigenvectors also has `decompose(jump)`, which gives the strengths of a jump.
template <class Basis, class Real>
struct Waves {
  static constexpr int size = Basis::size;
  Basis basis;
  Vec<Real, size> strength;
};

/// Splits a jump into multiples of the eigenvectors.
template <class Basis, class Real, int N>
SHARPWAVE_INLINE Waves<Basis, Real> split(const Basis& basis, const Vec<Real, N>& jump) {
  return {basis, basis.decompose(jump)};
}

/// Whether a basis is of sound or gravity waves on a flow. It then has the flow's `velocity`, the
/// waves' speed `c`, and `compose(amount)`, which spares the products with its zeros and ones. Its
/// `coordinates(jump)` are the strengths but for a factor on each family, and
/// `displaced(q, share, coordinates)` adds a share of their jump to q.
template <class Basis>
constexpr bool rides_a_flow = requires {
  typename Basis::RidesAFlow;
};

/// The sum of amount[p] * basis.direction(p), taken from both ends inwards so that a mirrored
/// problem, whose waves come in the reverse order, is rounded alike.
template <class Basis, class Real, int M>
SHARPWAVE_INLINE auto combine(const Basis& basis, const Vec<Real, M>& amount) {
  if constexpr (rides_a_flow<Basis>) {
    return basis.compose(amount);
  } else {
    auto sum = amount[0] * basis.direction(0);
    if constexpr (M > 1) sum = sum + amount[M - 1] * basis.direction(M - 1);
    SHARPWAVE_UNROLL
    for (int p = 1; p < M - 1; ++p) sum = mul_add(amount[p], basis.direction(p), sum);
    return sum;
  }
}

/// Waves that a solver gives outright, with no eigenvectors behind them.
template <class Real, int N, int M>
struct PlainBasis {
  static constexpr int size = M;
  Vec<Vec<Real, N>, M> directions;
  Vec<Real, M> speeds;

  SHARPWAVE_INLINE Real speed(int p) const { return speeds[p]; }
  SHARPWAVE_INLINE Vec<Real, N> direction(int p) const { return directions[p]; }
};

template <class Basis>
constexpr bool is_plain = false;
template <class Real, int N, int M>
inline constexpr bool is_plain<PlainBasis<Real, N, M>> = true;

template <class Real, int N, int M>
SHARPWAVE_INLINE Waves<PlainBasis<Real, N, M>, Real> plain_waves(const Vec<Vec<Real, N>, M>& waves,
                                                                 const Vec<Real, M>& speeds) {
  Waves<PlainBasis<Real, N, M>, Real> result{{waves, speeds}, {}};
  SHARPWAVE_UNROLL
  for (int p = 0; p < M; ++p) result.strength[p] = Real(1.0);
  return result;
}

/// Moves the size of plain waves into their strengths, where limiters expect it.
template <class Basis, class Real>
SHARPWAVE_INLINE Waves<Basis, Real> normalised(Waves<Basis, Real> waves) {
  if constexpr (is_plain<Basis>) {
    SHARPWAVE_UNROLL
    for (int p = 0; p < Basis::size; ++p) {
      auto& direction = waves.basis.directions[p];
      const Real length = sqrt(dot(direction, direction));
      direction = 1.0 / max(length, tiny_of<Real>) * direction;
      waves.strength[p] *= length;
    }
  }
  return waves;
}

/// Numbers in the ratio √left : √right of Roe's average. They take one root, not two.
template <class Real>
SHARPWAVE_INLINE Vec<Real, 2> roe_weights(const Real& left, const Real& right) {
  const Real geometric_mean = quick_sqrt(left * right);
  return {left + geometric_mean, right + geometric_mean};
}

/// The one wave of a scalar equation.
template <class Real>
struct ScalarBasis {
  static constexpr int size = 1;
  Real s;

  SHARPWAVE_INLINE Real speed(int /*p*/) const { return s; }
  SHARPWAVE_INLINE Vec<Real, 1> direction(int /*p*/) const { return {Real(1.0)}; }
  SHARPWAVE_INLINE Vec<Real, 1> decompose(const Vec<Real, 1>& jump) const { return jump; }
};

}  // namespace sharpwave
