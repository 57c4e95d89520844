// The identities that tie a Riemann solver's waves, speeds and fluctuations together. No solver
// need keep them all, but which it keeps shows what its waves are, and whether all are there.
#pragma once

#include "clawpack/trial.hpp"

namespace sharpwave {

/// For each identity, the share of the trials on which it holds.
struct Identities {
  double waves_make_jump = 0;      // Σ W = Δq
  double q_waves_make_change = 0;  // Σ s W = A⁻Δq + A⁺Δq
  double f_waves_make_change = 0;  // Σ Z = A⁻Δq + A⁺Δq
  double conserves = 0;            // A⁻Δq + A⁺Δq sums to zero around a loop of states

  /// Whether any trial fits one kind of wave and not the other. With speeds of 1, both fit.
  bool suits_only_q_waves = false;
  bool suits_only_f_waves = false;
  /// Σ |s| |W| over the trials.
  double transport = 0;
  bool last_wave_is_zero = true;
  bool last_variable_is_still = true;

  bool show_q_waves() const { return suits_only_q_waves && !suits_only_f_waves; }
  bool show_f_waves() const { return suits_only_f_waves && !suits_only_q_waves; }
  /// Whether this keeps an identity that the other breaks, and breaks none that the other keeps.
  bool improve_on(const Identities& other) const;
};

Identities measure_identities(Trial& trial, const TrialProblems& problems);

}  // namespace sharpwave
