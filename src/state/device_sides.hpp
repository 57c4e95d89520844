// The SideFields of a block, and the flags of its sides that say which of them are in use.
#pragma once

#include <list>
#include <optional>

#include "device/ghost_filler.hpp"
#include "kernels/grid/side_fields.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

class DeviceSides {
 public:
  /// `state` is any of the registers, and `flux_units` are for floats. `problem` must outlive this
  /// object. The bits of `forced` are the sides of the grid whose ghost cells are to continue a
  /// source's balance. `ending` is that of each GhostSide.
  DeviceSides(const Problem& problem, const Box& block, const Field& state, const Unit* flux_units,
              unsigned forced, const std::array<double, max_sides>& ending,
              const TestSwitches& switches);

  const SideFields& fields() const { return fields_; }

  /// Sets the flags of a plan for these boundaries, and makes the fields that they need.
  void set_boundaries(GhostPlan& plan, const Neighbours& neighbours, const Boundaries& boundaries);

  /// Whether there is a side to balance now, on any rank.
  bool is_balanced() const { return is_balanced_; }
  /// This rank's sides for the balance kernel. The first time, they include the periodic ones.
  GhostPlan plan_of_balance(bool is_first) const;
  /// Gives the corners of the ghost cells the offsets of the cells that they stand for.
  void share_offsets();

  /// Notes the last cells, where a side needs them. The ghost cells of the earlier axes count too.
  void note_state(const Field& q, bool is_first) const;
  /// As a step begins. `values` are the boundaries' for its first stage. All ranks call this.
  void measure_inflow(const Field& q, const Borrowed<const double>& values);

  /// Takes over what another has noted of the first state.
  void copy_notes(const DeviceSides& other);

 private:
  void allocate(SideField& field, int axis, int layers, const Unit* units);
  bool is_own(int side) const { return (own_ >> side & 1U) != 0; }

  const Problem& problem_;
  Field state_;
  const Unit* flux_units_;
  unsigned forced_;
  std::array<double, max_sides> ending_;
  unsigned own_ = 0;                       // the block's sides that are the grid's
  unsigned remembered_ = 0, limited_ = 0;  // the sides of the grid that need those two states
  TestSwitches test_switches_;
  std::list<Kokkos::View<double*>> memory_;
  Mirrored<SideInflow> inflows_;
  SideFields fields_{};
  GhostPlan plan_;
  bool is_balanced_ = false;
  std::optional<GhostFiller> sharers_[3];  // of the offsets along each axis
};

}  // namespace sharpwave
