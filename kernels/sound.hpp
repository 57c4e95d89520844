// Sound in a varying medium: how the jumps of a stencil reach the cell that is reconstructed.
//
// Splitting every jump with one face's impedances is unstable. Instead each jump is split at its
// own face, and its two waves are carried through the faces in between as real waves would travel
// (after Fogarty and LeVeque 1999). The jumps that a cell then sees are those that have just passed
// it and those that are about to. A passage never adds energy, at any contrast.
//
// An equation that `carries_sound` has the materials (density, ·), and these members:
//   sound(side)                              the side as a Sound
//   sound_flux(material, pressure, velocity) the change in the flux for small changes in these
//   compression_energy(pressure, level)      K times the energy stored beyond a state of rest
//   modulus_powers                           K is the product of the materials to these powers
//   is_linear; if it is not, sound_jump      see kernels/reconstruction/transmitted.hpp
#pragma once

#include "kernels/vec.hpp"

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
  // and where the speed jumps: that leaves a kink, at which WENO's weights would add energy.
  const Real kept =
      min(4.0 * abs(reflection), 1.0) * ((inverse[1] + inverse[1]) * min(left.speed, right.speed));
  const Real dp = mean_stiffening(left, right) * (right.pressure - left.pressure);
  const Real du = right.velocity - left.velocity;
  return {into_left, into_right, kept * reflection, into_right * mul_add(left.impedance, du, dp),
          into_left * mul_add(negated(right.impedance), du, dp)};
}

/// A jump that moves to the right and one that moves to the left, in each of a row of cells.
template <class Real, int Cells>
struct MovingJumps {
  Vec<Real, Cells> rightward, leftward;
};

/// Moves every jump on by one cell, through the faces between the cells.
template <class Real, int Faces>
SHARPWAVE_INLINE MovingJumps<Real, Faces + 1> scatter(const Vec<Junction<Real>, Faces>& faces,
                                                      const MovingJumps<Real, Faces + 1>& before) {
  auto after = before;
  SHARPWAVE_UNROLL
  for (int f = 0; f < Faces; ++f) {
    const Real from_left = before.rightward[f];
    const Real from_right = before.leftward[f + 1];
    after.rightward[f + 1] =
        mul_add(faces[f].into_right, from_left, negated(faces[f].reflection * from_right));
    after.leftward[f] = mul_add(faces[f].into_left, from_right, faces[f].reflection * from_left);
  }
  return after;
}

/// The jumps in p + Z u and in p - Z u around a cell, as if the medium were all of its own kind.
template <class Real, int Jumps>
struct CarriedJumps {
  Vec<Real, Jumps> forward, backward;
};

/// Those of the two cells at the middle one of `faces`. Only the jumps that depend on all of these
/// faces and no others are used, and the compiler drops the rest.
template <class Real, int Faces>
SHARPWAVE_INLINE Vec<CarriedJumps<Real, Faces - 1>, 2> carry(
    const Vec<Junction<Real>, Faces>& faces) {
  constexpr int half = Faces / 2;
  MovingJumps<Real, Faces + 1> arriving{zeros<Real, Faces + 1>(), zeros<Real, Faces + 1>()};
  SHARPWAVE_UNROLL
  for (int f = 0; f < Faces; ++f) {
    arriving.rightward[f + 1] = faces[f].forward;
    arriving.leftward[f] = faces[f].backward;
  }
  // The jumps that have passed are brought back by the same rule, since it is reversible in time.
  MovingJumps<Real, Faces + 1> passed{arriving.leftward, arriving.rightward};

  Vec<CarriedJumps<Real, Faces - 1>, 2> cells;
  SHARPWAVE_UNROLL
  for (int k = 0; k < half; ++k) {
    passed = scatter(faces, passed);
    SHARPWAVE_UNROLL
    for (int side = 0; side < 2; ++side) {
      cells[side].forward[half - 1 - k] = arriving.rightward[half + side];
      cells[side].forward[half + k] = passed.leftward[half + side];
      cells[side].backward[half + k] = arriving.leftward[half + side];
      cells[side].backward[half - 1 - k] = passed.rightward[half + side];
    }
    arriving = scatter(faces, arriving);
  }
  return cells;
}

/// The junctions in the records from -Reach to Reach.
template <int Reach, class Records>
SHARPWAVE_INLINE auto junctions_of(const Records& records) {
  Vec<decltype(records(0).junction), 2 * Reach + 1> faces;
  SHARPWAVE_UNROLL
  for (int k = -Reach; k <= Reach; ++k) faces[k + Reach] = records(k).junction;
  return faces;
}

}  // namespace sharpwave
