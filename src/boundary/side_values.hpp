// The formulas of one kind of boundary, evaluated together for all ghost cells of a side, and for
// all stages of a step. What does not depend on time is computed once.
#pragma once

#include <optional>
#include <vector>

#include "boundary/plane_wave.hpp"
#include "time/stage_values.hpp"

namespace sharpwave {

/// The cell of the grid that a column of ghost cells stands on.
Index3 foot_of_column(const Grid& grid, const GhostSide& side, const Box& block, int column);

class SideValues {
 public:
  /// `problem` must outlive this object.
  SideValues(const Problem& problem, SideRule rule, const GhostSide& side,
             const HostField& material);

  const SideRule& rule() const { return rule_; }
  bool varies() const { return varies_; }  // in time
  int outputs() const { return static_cast<int>(rule_.slots.size()); }

  /// The integrator must be the same in each call.
  void evaluate(double time, double dt, const Integrator& integrator);

  /// The values of the columns of a layer. If `is_uniform`, one stands for all.
  const double* row(int stage, int output, int layer) const {
    return &stages_[index(stage, output, layers_ > 1 ? layer * columns_ : 0)];
  }
  bool is_uniform() const { return columns_ == 1; }
  double at(int stage, int output, int layer, int column) const {
    return row(stage, output, layer)[is_uniform() ? 0 : column];
  }

 private:
  int points() const { return layers_ * columns_; }
  Offset index(int time, int output, int point) const {
    return (Offset{time} * outputs() + output) * points() + point;
  }
  Index3 foot_of(int column) const {
    return foot_of_column(problem_.grid, side_, material_.block, column);
  }

  void set_up(const Integrator& integrator);
  bool columns_differ() const;
  void give_places(Program& program, int first, int count) const;
  void keep_steady_terms(const Expression& steady);
  void run_formulas(double time, int lags, double* means);
  void evaluate_at(double time, double* values);
  void spread_plane_wave(int column, double* values) const;
  void follow_stages(int point);
  bool is_admissible(int point);

  const Problem& problem_;
  SideRule rule_;
  GhostSide side_;
  HostField material_;
  int inputs_;
  bool varies_ = false;
  // The ghost cells that differ. Point n is in layer n / columns_.
  int columns_ = 1;
  int layers_ = 1;
  int places_ = 1;  // the first points, at which the formulas are evaluated
  std::optional<Program> program_;
  std::vector<double> steady_values_;  // by term, then by place
  std::vector<PlaneWave> waves_;       // by column
  std::vector<LayerWeights> layer_weights_;
  std::vector<StageWeights> stage_weights_;
  // These go by time, then by output, then by place or point.
  std::vector<double> lagged_, samples_, stages_;
  std::vector<double> cell_;  // a state, and its material
};

}  // namespace sharpwave
