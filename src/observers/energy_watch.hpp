// Catches the schemes that can be unstable in a varying medium, by the energy that they add.
//
// Inside the domain, the energy of the waves can only fall. Where a side is open or driven, a rim
// of cells along it is left out, and the waves that travel inwards in that rim bound what comes in.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "modules/kernels.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// The setting that would make a problem's scheme stable; nothing if it needs no watching.
std::optional<std::string> stable_setting(const Problem& problem);

class EnergyWatch {
 public:
  /// Starts from the present state. All ranks call this and the functions below alike.
  EnergyWatch(const Problem& problem, const Boundaries& boundaries, const Box& block,
              const Kernels& kernels, const Field& q, const Field& material);

  /// Notes what has come in during a step, which led to the state q.
  void after_step(const Field& q, double dt);

  /// By what factor the energy exceeds what it could be, if that is beyond doubt.
  std::optional<double> excess();

 private:
  struct Rim {
    int side;
    Box cells;
    Offset first;  // in `income_`
  };

  /// The part of a box of the grid that is in this block, in the block's own indices.
  Box own_part(const Box& cells) const;
  double total(EnergyJob::Term term, const Box& cells);
  /// The ratio of two totals: over the rims, so that little seems to come in, or else over all.
  double background(EnergyJob::Term amount, EnergyJob::Term weight);
  double total_income() const;

  const Grid& grid_;
  const Kernels& kernels_;
  Box block_;
  Box whole_, inside_;
  std::vector<Rim> rims_;
  Kokkos::View<double*> income_;
  EnergyJob job_;
  double margin_;
  double first_ = 0;   // the energy at the start
  double lowest_ = 0;  // the least limit that a later energy has set, less the income until then
  double noise_ = 0;
};

}  // namespace sharpwave
