#include "boundary/side_values.hpp"

#include <algorithm>
#include <cmath>

#include "formula/graph.hpp"

namespace sharpwave {
namespace {

/// A side keeps at most this many numbers from one stage to the next.
constexpr double max_steady_values = 1 << 24;

/// For `smoothness`. A sine passes with 8 cells to its wavelength.
constexpr double rough_across_cells = 0.3;

/// Likewise, with 15 at the usual CFL numbers. The stages' own values amount to a Taylor series,
/// which integrates a quicker signal less well than the plain ones do.
double rough_within_step(const Scheme& scheme) { return scheme.time_order() == 4 ? 1e-3 : 1e-4; }

Seven seven_from(const double* first, Offset stride) {
  Seven samples;
  for (int k = 0; k < signal_samples; ++k) samples[k] = first[k * stride];
  return samples;
}

}  // namespace

Index3 foot_of_column(const Grid& grid, const GhostSide& side, const Box& block, int column) {
  Index3 foot = side.feet.cell(column);
  for (int axis = 0; axis < 3; ++axis) {  // padding repeats the cell before it
    const int beyond = side.has_corners ? corner_width : 0;
    const int last = std::min(block.end[axis] + beyond, grid.cells[axis]) - 1;
    foot[axis] = std::clamp(block.begin[axis] + foot[axis], 0, last);
  }
  return foot;
}

SideValues::SideValues(const Problem& problem, SideRule rule, const GhostSide& side,
                       const HostField& material)
    : problem_(problem),
      rule_(std::move(rule)),
      side_(side),
      material_(material),
      inputs_(lag_input(problem) + 1),
      varies_(rule_.means.reads(time_input)) {}

/// Not in the constructor, since the material's ghost cells are filled later.
void SideValues::set_up(const Integrator& integrator) {
  for (int column = 0; rule_.is_plane_wave && column < side_.columns; ++column)
    waves_.push_back(plane_wave_at(problem_, rule_, side_, material_, foot_of(column)));
  columns_ = columns_differ() ? side_.columns : 1;
  const int ghosts = material_.layout.ghosts;
  const bool has_depth = !rule_.is_at_side && rule_.means.reads(side_.axis);
  layers_ = has_depth || rule_.is_plane_wave ? ghosts : 1;
  places_ = has_depth ? points() : columns_;

  std::vector<bool> varying(inputs_);
  varying[time_input] = varying.back() = true;
  const Hoisted parts = hoist(rule_.means, varying);
  const auto terms = static_cast<int>(parts.fixed.outputs.size());
  const bool fits = 1.0 * terms * places_ <= max_steady_values;
  if (fits) keep_steady_terms(parts.fixed);
  program_.emplace(fits ? parts.rest : rule_.means, inputs_ + terms, Program::batch);

  stages_.resize(index(static_cast<int>(integrator.size()), 0, 0));
  if (rule_.is_plane_wave) {
    layer_weights_ = layer_weights(ghosts);
    lagged_.resize(Offset{signal_samples} * outputs() * places_);
  }
  if (rule_.follows_stages && integrator.size() > 1) {
    stage_weights_ = stage_weights(integrator);
    samples_.resize(index(signal_samples, 0, 0));
    cell_.resize(outputs() + material_.layout.components);
  }
}

bool SideValues::columns_differ() const {
  for (int axis = 0; axis < 3; ++axis) {
    if (axis != side_.axis && rule_.means.reads(axis)) return true;
  }
  for (int m = 0; m < material_.layout.components; ++m) {
    if (!rule_.means.reads(first_cell_input + m)) continue;
    for (int column = 1; column < side_.columns; ++column) {
      if (material_(m, foot_of(column)) != material_(m, foot_of(0))) return true;
    }
  }
  return std::ranges::any_of(waves_, [&](const PlaneWave& wave) {
    return wave.lag != waves_[0].lag || wave.coupling != waves_[0].coupling;
  });
}

void SideValues::give_places(Program& program, int first, int count) const {
  const Grid& grid = problem_.grid;
  const int axis = side_.axis;
  const double wall = side_.upper ? grid.upper[axis] : grid.lower[axis];
  const double outward = (side_.upper ? 1 : -1) * grid.spacing(axis);
  const double hair = rule_.is_just_outside ? 1e-15 * (1 + std::abs(wall / outward)) : 0;
  for (int n = 0; n < count; ++n) {
    const int layer = (first + n) / columns_;
    const Index3 foot = foot_of((first + n) % columns_);
    Point center = grid.center(foot);
    center[axis] = wall + (rule_.is_at_side ? hair : layer + 0.5) * outward;
    for (int input = 0; input < 3; ++input) program.input(input)[n] = center[input];
    for (int m = 0; m < material_.layout.components; ++m)
      program.input(first_cell_input + m)[n] = material_(m, foot);
  }
}

void SideValues::keep_steady_terms(const Expression& steady) {
  Program program(steady, inputs_, Program::batch);
  steady_values_.resize(steady.outputs.size() * places_);
  for (int first = 0; first < places_; first += Program::batch) {
    const int count = std::min(+Program::batch, places_ - first);
    give_places(program, first, count);
    program.run(count);
    for (int term = 0; term < program.outputs(); ++term)
      std::copy_n(program.output(term), count, &steady_values_[Offset{term} * places_ + first]);
  }
}

/// At so many lags around the time, which is 1 or all seven.
void SideValues::run_formulas(double time, int lags, double* means) {
  Program& program = *program_;
  const auto terms = static_cast<int>(steady_values_.size() / places_);
  std::fill_n(program.input(time_input), std::min(+Program::batch, places_), time);
  for (int first = 0; first < places_; first += Program::batch) {
    const int count = std::min(+Program::batch, places_ - first);
    if (terms == 0) give_places(program, first, count);
    for (int term = 0; term < terms; ++term)
      std::copy_n(&steady_values_[Offset{term} * places_ + first], count,
                  program.input(inputs_ + term));
    for (int k = 0; k < lags; ++k) {
      const int from_middle = k - lags / 2;
      for (int n = 0; lags > 1 && n < count; ++n)
        program.input(inputs_ - 1)[n] = from_middle * waves_[first + n].lag;
      program.run(count);
      for (int n = 0; n < outputs(); ++n)
        std::copy_n(program.output(n), count,
                    means + (Offset{k} * outputs() + n) * places_ + first);
    }
  }
}

void SideValues::evaluate_at(double time, double* values) {
  if (!rule_.is_plane_wave) return run_formulas(time, 1, values);
  run_formulas(time, signal_samples, lagged_.data());
  for (int column = 0; column < columns_; ++column) spread_plane_wave(column, values);
}

/// Where the signal jumps or is too quick for the grid, all layers get its present value.
void SideValues::spread_plane_wave(int column, double* values) const {
  constexpr int now = signal_samples / 2;
  const auto value = [&](int output, int layer) -> double& {
    return values[index(0, output, layer * columns_ + column)];
  };
  for (int n = 0; n < outputs(); ++n) {
    for (int layer = 0; layer < layers_; ++layer)
      value(n, layer) = lagged_[(Offset{now} * outputs() + n) * places_ + column];
  }
  for (int n = 0; n < outputs(); ++n) {
    const Seven signal =
        seven_from(&lagged_[Offset{n} * places_ + column], Offset{outputs()} * places_);
    const double trust = smoothness(signal, rough_across_cells);
    if (trust == 0) continue;
    // The odd part of the compression is a motion, and that of the motion a compression.
    const double coupling = waves_[column].coupling;
    int partner = n;
    double factor = trust;
    if (n == rule_.compression || n == rule_.motion) {
      partner = n == rule_.motion ? rule_.compression : rule_.motion;
      factor = n == rule_.motion ? trust * coupling : trust / coupling;
    }
    for (int layer = 0; layer < layers_; ++layer) {
      value(n, layer) += trust * weigh_departures(layer_weights_[layer].even, signal, now);
      value(partner, layer) += factor * weigh_departures(layer_weights_[layer].odd, signal, now);
    }
  }
}

void SideValues::follow_stages(int point) {
  const auto stages = static_cast<int>(stage_weights_.size());
  bool has_changed = false;
  for (int n = 0; n < outputs(); ++n) {
    const Seven signal = seven_from(&samples_[index(0, n, point)], index(1, 0, 0));
    const double trust = smoothness(signal, rough_within_step(problem_.scheme));
    for (int stage = 1; trust > 0 && stage < stages; ++stage) {
      const auto& [own, weights] = stage_weights_[stage];
      stages_[index(stage, n, point)] += trust * weigh_departures(weights, signal, own);
      has_changed = true;
    }
  }
  if (!has_changed || is_admissible(point)) return;
  for (int stage = 1; stage < stages; ++stage) {
    for (int n = 0; n < outputs(); ++n)
      stages_[index(stage, n, point)] = samples_[index(stage_weights_[stage].sample, n, point)];
  }
}

/// An equation may not say what it needs, so its first variable, mostly a depth or a density, must
/// also stay near its exact value.
bool SideValues::is_admissible(int point) {
  const Model& model = problem_.model;
  if (model.is_linear) return true;
  material_.read(foot_of(point % columns_), cell_.data() + outputs());
  for (int stage = 1; stage < static_cast<int>(stage_weights_.size()); ++stage) {
    for (int n = 0; n < outputs(); ++n) cell_[n] = stages_[index(stage, n, point)];
    const double exact = samples_[index(stage_weights_[stage].sample, 0, point)];
    if (std::abs(cell_[0] - exact) > 0.5 * std::abs(exact) ||
        !model.is_valid(cell_.data(), cell_.data() + outputs()))
      return false;
  }
  return true;
}

void SideValues::evaluate(double time, double dt, const Integrator& integrator) {
  if (outputs() == 0 || (program_ && !varies_)) return;
  if (!program_) set_up(integrator);
  const auto stages = static_cast<int>(integrator.size());
  const Offset count = index(1, 0, 0);
  if (!stage_weights_.empty()) {
    for (int k = 0; k < signal_samples; ++k)
      evaluate_at(time + k * (1.0 / (signal_samples - 1)) * dt, &samples_[k * count]);
    for (int stage = 0; stage < stages; ++stage)
      std::copy_n(&samples_[stage_weights_[stage].sample * count], count, &stages_[stage * count]);
    for (int point = 0; point < points(); ++point) follow_stages(point);
    return;
  }
  const auto time_of = [&](int stage) {
    return rule_.is_centred ? integrator[stage].material_time : integrator[stage].time;
  };
  for (int stage = 0; stage < stages; ++stage) {
    int twin = 0;  // the first stage with the same values
    while (varies_ && time_of(twin) != time_of(stage)) ++twin;
    if (twin < stage) {
      std::copy_n(&stages_[twin * count], count, &stages_[stage * count]);
    } else {
      evaluate_at(time + time_of(stage) * dt, &stages_[stage * count]);
    }
  }
}

}  // namespace sharpwave
