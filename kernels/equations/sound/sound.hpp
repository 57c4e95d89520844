// Sound in a varying medium: how the jumps of a stencil reach the cell that is reconstructed.
//
// Splitting every jump with one face's impedances is unstable. Instead each jump is split at its
// own face, and its two waves are carried through the faces in between as real waves would travel
// (after Fogarty and LeVeque 1999). The jumps that a cell then sees are those that have just passed
// it and those that are about to. A passage never adds energy, at any contrast.
#pragma once

#include "kernels/numbers/vec.hpp"

namespace sharpwave {

/// One side of a face, in the two quantities that are continuous where the material jumps.
template <class Real>
struct Sound {
  Real pressure;  // as a linear law would have it, so that it is linear in the variables
  Real velocity;
  Real impedance;   // of the material at rest,
  Real speed;       // likewise,
  Real stiffening;  // and the factor by which a nonlinear law has raised both
};

/// What a face does to waves, and the waves into which its own jump splits.
template <class Real>
struct Junction {
  Real into_left, into_right;  // the shares of a pressure that are transmitted
  Real reflection;             // of a wave that comes from the right
  Real forward;                // the jump in p + Z u that moves into the right cell
  Real backward;               // the jump in p - Z u that moves into the left cell
};

template <class Real>
SHARPWAVE_INLINE Real mean_stiffening(const Sound<Real>& left, const Sound<Real>& right) {
  return 0.5 * (left.stiffening + right.stiffening);
}

template <class Real>
SHARPWAVE_INLINE Junction<Real> junction(const Sound<Real>& left, const Sound<Real>& right) {
  auto inverse =
      reciprocals(Vec<Real, 2>{left.impedance + right.impedance, left.speed + right.speed});
  const Real into_left = (inverse[0] + inverse[0]) * left.impedance;
  const Real into_right = (inverse[0] + inverse[0]) * right.impedance;
  const Real reflection = inverse[0] * (left.impedance - right.impedance);
  // With all of the reflection, layers of equal travel time are solved at the full order, and a
  // rigid body is a wall. Less is kept where the medium is smooth, which lowers the error there,
  // where waves pass into another speed, since at that kink WENO's weights would add energy, and
  // beside a cell that is twenty times slower, which cannot resolve what its neighbour sends.
  const Real mismatch = inverse[1] * abs(left.speed - right.speed);
  const Real dropped = max(mismatch * (into_left * into_right), mul_add(10.0, mismatch, -9.0));
  const Real kept = min(4.0 * abs(reflection), 1.0) * (1.0 - dropped);
  const Real dp = mean_stiffening(left, right) * (right.pressure - left.pressure);
  const Real du = right.velocity - left.velocity;
  return {into_left, into_right, kept * reflection, into_right * mul_add(left.impedance, du, dp),
          into_left * mul_add(negated(right.impedance), du, dp)};
}

/// The jump that moves through a cell in a direction, 1 or -1, once every jump has crossed `Steps`
/// faces. records(k).junction is the face between cells k - 1 and k. The same rule leads back in
/// time, if each jump starts in the `Reversed` direction.
template <int Steps, int Cell, int Direction, bool Reversed, class Records>
SHARPWAVE_INLINE auto moved(const Records& records) {
  if constexpr (Steps == 0) {
    return (Direction > 0) != Reversed ? records(Cell).junction.forward
                                       : records(Cell + 1).junction.backward;
  } else {
    auto beyond = moved<Steps - 1, Cell - Direction, Direction, Reversed>(records);
    auto returning = moved<Steps - 1, Cell, -Direction, Reversed>(records);
    auto face = records(Direction > 0 ? Cell : Cell + 1).junction;
    return Direction > 0 ? mul_add(face.into_right, beyond, negated(face.reflection * returning))
                         : mul_add(face.into_left, beyond, face.reflection * returning);
  }
}

/// The jump in p + Direction Z u that would lie `Ahead` faces downwind of a cell's upwind face,
/// were the medium all of the cell's own kind: one that has passed the cell, or is about to.
template <int Ahead, int Cell, int Direction, class Records>
SHARPWAVE_INLINE auto carried_jump(const Records& records) {
  if constexpr (Ahead > 0) {
    return moved<Ahead, Cell, -Direction, true>(records);
  } else {
    return moved<-Ahead, Cell, Direction, false>(records);
  }
}

template <int Cell, int Direction, class Records, int... K>
SHARPWAVE_INLINE auto carried_jumps(const Records& records,
                                    std::integer_sequence<int, K...> /*faces*/) {
  constexpr int half = sizeof...(K) / 2;
  return Vec<decltype(records(0).junction.forward), 2 * half>{
      carried_jump<(Direction > 0 ? K + 1 - half : half - K), Cell, Direction>(records)...};
}

/// Those at the `Count` faces around a cell, in the order of x.
template <int Count, int Cell, int Direction, class Records>
SHARPWAVE_INLINE auto carried_jumps(const Records& records) {
  return carried_jumps<Cell, Direction>(records, std::make_integer_sequence<int, Count>{});
}

}  // namespace sharpwave
