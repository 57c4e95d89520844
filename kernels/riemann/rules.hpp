// The points at which an equation may add to the scheme. These defaults add nothing. An equation
// derives its own rules from them, and hides the functions that it needs.
#pragma once

#include "kernels/numbers/vec.hpp"

namespace sharpwave {

/// For the update of a cell, in the order of their calls. The cell is cell 0 of `line`, along x.
struct PlainCells {
  /// Whether the first variable is an amount that may vanish in whole regions.
  static constexpr bool may_run_dry = false;

  /// Adds to the residual of a sweep in x. lower() and upper() give the parts from its two faces.
  template <bool IsSplit>
  static SHARPWAVE_INLINE void add_to_sweep(const auto& /*equation*/, const auto& /*line*/,
                                            const auto& /*lower*/, const auto& /*upper*/,
                                            const auto& /*x*/, const auto& /*sweep*/,
                                            auto& /*residual*/) {}
  /// The change from all faces, before any source.
  static SHARPWAVE_INLINE void adjust_change(const auto& /*equation*/, const auto& /*line*/,
                                             auto& /*change*/) {}
  /// For a stiff source. sweeps(axis) tells whether the stage holds the terms of an axis.
  static SHARPWAVE_INLINE void adjust_euler_step(const auto& /*equation*/, const auto& /*line*/,
                                                 const auto& /*sweep*/, const auto& /*sweeps*/,
                                                 auto& /*q*/) {}
  /// `cell` is the result of an Euler step, in which [source] has added `gain`. See also sink.hpp.
  static SHARPWAVE_INLINE void limit_sink(const auto& equation, const auto& gain, auto& cell) {
    keep_admissible_against(gain, equation, cell);
  }
  static SHARPWAVE_INLINE void adjust_new_state(auto& /*q*/, const auto* /*faint*/) {}
  /// Narrows the lanes that may sleep: see is_settled.
  static SHARPWAVE_INLINE void limit_sleep(const auto& /*equation*/, const auto& /*cell*/,
                                           auto /*top_speed*/, auto& /*is_settled*/) {}
};

/// For the face between cells -1 and 0 of `line`. See also safeguard.hpp.
struct PlainFaces {
  /// Whether the classic scheme takes the fallback too.
  static constexpr bool guards_split_sweeps = false;
  /// If so, `needs_damping(equation, line)` marks faces, which the equation's solvers take as a
  /// third argument, and `needs_flattening(line)` those of them that get no slopes.
  static constexpr bool damps_faces = false;

  template <class Line>
  static SHARPWAVE_INLINE auto trusts_stencil(const auto& /*equation*/, const Line& /*line*/) {
    return Mask<typename Line::Real>(true);
  }
  /// Adds to the flux of the semi-discrete scheme, before the fallback judges it.
  static SHARPWAVE_INLINE void add_viscosity(const auto& /*equation*/, const auto& /*line*/,
                                             auto& /*face*/) {}
  /// `slopes` is 1 in a Runge-Kutta stage, and 0 in a whole step, for which they would be unstable.
  static SHARPWAVE_INLINE auto fallback_fluxes(const auto& equation, const auto& line,
                                               const auto& /*sweep*/, double /*slopes*/) {
    return equation.safe_fluxes(line.state(-1), line.state(0));
  }
  /// The first is for the semi-discrete scheme, and the others for the classic one.
  static SHARPWAVE_INLINE void adjust_shares(const auto& /*equation*/, const auto& /*line*/,
                                             auto& /*face*/) {}
  static SHARPWAVE_INLINE void adjust_split_shares(const auto& /*equation*/, const auto& /*line*/,
                                                   auto& /*face*/) {}
  static SHARPWAVE_INLINE void adjust_split_change(const auto& /*line*/, const auto& /*sweep*/,
                                                   auto& /*change*/) {}
};

/// For a GhostColumn of the field q. The host's rules for the equation say where each applies.
struct PlainSides {
  static SHARPWAVE_INLINE void continue_material(const auto& /*equation*/, const auto& /*q*/,
                                                 const auto& /*material*/, const auto& /*column*/) {
  }
  /// Where that goes on, this changes the copy of the last cell that lies at this depth.
  static SHARPWAVE_INLINE void follow_material(const auto& /*equation*/, const auto& /*q*/,
                                               const auto& /*material*/, const auto& /*column*/,
                                               int /*depth*/) {}
  /// The share of its incoming waves that an anchored side takes from the first state. Copies would
  /// add up the truncation error of a balance at rest, and drift.
  template <class Eq>
  static SHARPWAVE_INLINE double anchoring(const Eq& /*equation*/, const auto& /*q*/,
                                           const auto& /*material*/, const auto& column) {
    bool is_held = false;
    if constexpr (Eq::vector_variable >= 0) {
      for (int v = 0; v < column.layout.components; ++v)
        is_held = is_held || column.offset(v, 0) != 0;
      is_held = is_held &&
                column.of(column.kept.first_state, Eq::vector_variable + column.side.axis)[0] == 0;
    }
    return is_held ? 1.0 : column.side.ending;
  }
  static SHARPWAVE_INLINE void fill_open(const auto& /*equation*/, const auto& /*q*/,
                                         const auto& /*material*/, const auto& /*column*/) {}
  /// -1 if `drive_mirror` reverses the variables that a wall keeps, and keeps the others.
  static SHARPWAVE_INLINE double mirror_sign(const auto& /*column*/) { return 1; }
  /// Changes the mirror image that lies at this depth.
  static SHARPWAVE_INLINE void drive_mirror(const auto& /*equation*/, const auto& /*q*/,
                                            const auto& /*material*/, const auto& /*column*/,
                                            int /*depth*/) {}
  /// Completes a mirror image whose momentum a moving wall has changed.
  static SHARPWAVE_INLINE void after_push(const auto& /*equation*/, const auto& /*before*/,
                                          auto& /*after*/) {}
};

/// What a cell's material fields are the means of.
struct PlainMaterial {
  /// If so, a stencil that crosses an interface never takes linear weights.
  static constexpr bool is_mixed = false;

  /// Turn the fields into the quantities whose means a cell holds, and back. The second fails if
  /// no material has those.
  static SHARPWAVE_INLINE void to_means(double* /*material*/) {}
  static SHARPWAVE_INLINE bool from_means(double* /*material*/) { return true; }
};

}  // namespace sharpwave
