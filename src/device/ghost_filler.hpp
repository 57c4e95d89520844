// Fills the ghost cells of a field from the boundaries and from other ranks.
#pragma once

#include <list>

#include "device/halo.hpp"

namespace sharpwave {

class GhostFiller {
 public:
  /// With corners, the axes take turns, so that the later ones copy the earlier ones' ghost cells.
  GhostFiller(const GhostPlan& plan, const Neighbours& neighbours, const Layout& layout,
              const TestSwitches& switches) {
    const bool has_corners = plan.sides[0].has_corners;
    for (int turn = 0; turn < (has_corners ? layout.dimension : 1); ++turn) {
      GhostPlan part = plan;
      for (GhostSide& side : part.sides) {
        if (has_corners && side.axis != turn) side.columns = 0;
      }
      turns_.emplace_back(part, neighbours, layout, switches);
    }
    regions_ = has_corners ? Regions{{}, {layout.interior()}} : split_by_halo(layout, neighbours);
  }

  /// Calls fill(plan) for the block's own boundaries, and compute(box) on every cell once its
  /// ghost cells are there. The inner cells are computed while the halo travels.
  template <class Fill, class Compute>
  void run(const Field& field, const Fill& fill, const Compute& compute) {
    for (Turn& turn : turns_) {
      turn.halo.start(field);
      fill(turn.plan);
      for (const Box& cells : regions_.inner) compute(cells);
      turn.halo.finish(field);
    }
    for (const Box& cells : regions_.rim) compute(cells);
  }

  template <class Fill>
  void fill(const Field& field, const Fill& fill) {
    run(field, fill, [](const Box& /*cells*/) {});
  }

 private:
  struct Turn {
    GhostPlan plan;
    Halo halo;
    Turn(const GhostPlan& sides, const Neighbours& neighbours, const Layout& layout,
         const TestSwitches& switches)
        : plan(sides), halo(plan, neighbours, layout, switches) {}
  };

  std::list<Turn> turns_;
  Regions regions_;
};

}  // namespace sharpwave
