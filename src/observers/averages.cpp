#include "observers/averages.hpp"

#include "fields/interfaces.hpp"
#include "kernels/launch/launch.hpp"
#include "observers/dry_depth.hpp"

namespace sharpwave {
namespace {

/// Adds a field, and its square, to two components of the sums.
struct AddMeans {
  Field from;
  int field;
  Field sums;
  int component;
  double weight;
  bool is_first;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    [[maybe_unused]] const FlushSubnormals flush{};
    const RowPieces pieces{sums.layout.cells};
    const Index3 first = pieces.first(n);
    const int length = pieces.length(first);
    const Entry f = from(field, first);
    double* sum = sums.at(component, first);
    double* squares = sums.at(component + 1, first);
    const double share = weight;
    if (is_first) {
      for (int i = 0; i < length; ++i) sum[i] = squares[i] = 0;
    }
    for (int i = 0; i < length; ++i) {
      const double value = f[i];
      sum[i] += share * value;
      squares[i] += share * square(value);
    }
  }
};

/// Empties the derived fields of the dry cells, and adds the time of the others to a sum.
struct SkipDry {
  Field q, derived, sums;
  double dry_depth, weight;
  bool is_first;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const RowPieces pieces{sums.layout.cells};
    Index3 cell = pieces.first(n);
    for (const int end = cell[0] + pieces.length(cell); cell[0] < end; ++cell[0]) {
      const bool is_wet = q(0, cell) > dry_depth;
      double& time = *sums.at(sums.layout.components - 1, cell);
      time = (is_first ? 0 : time) + (is_wet ? weight : 0);
      for (int d = 0; d < derived.layout.components && !is_wet; ++d) *derived.at(d, cell) = 0;
    }
  }
};

/// Adds a variable's variance within each cell to the sum of its squares.
struct AddVariance {
  Field q;
  int variable;
  Reaches reaches;
  Field sums;
  int component;
  double weight;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    [[maybe_unused]] const FlushSubnormals flush{};
    const RowPieces pieces{sums.layout.cells};
    const Index3 first = pieces.first(n);
    const int length = pieces.length(first);
    const Entry own = q(variable, first);
    double* squares = sums.at(component, first);
    for (int axis = 0; axis < q.layout.dimension; ++axis) {
      const Offset step = q.layout.stride(axis);
      const unsigned char* codes = &reaches.codes(reaches.index(axis, first));
      // The first loop vectorises, and the second mends its few cells beside an end.
      double variance[RowPieces::longest];
      for (int i = 0; i < length; ++i) {
        variance[i] = subcell::parabola_of({own[i - 2 * step], own[i - step], own[i], own[i + step],
                                            own[i + 2 * step]})
                          .variance();
      }
      for (int i = 0; i < length; ++i) {
        if (SHARPWAVE_RARELY(!Reaches::is_central(codes[i]))) {
          const auto five =
              subcell::five_of(Strided{q(variable, {first[0] + i, first[1], first[2]}), step},
                               Reaches::reach_of(codes[i]));
          variance[i] = subcell::parabola_of(five).variance();
        }
        squares[i] += weight * variance[i];
      }
    }
  }
};

struct AddStep {
  Field step;
  Borrowed<double> integrals;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const RowPieces pieces{step.layout.cells};
    const Index3 first = pieces.first(n);
    const int length = pieces.length(first);
    for (int c = 0; c < step.layout.components; ++c) {
      const Offset at = step.layout.offset(c, first);
      for (int i = 0; i < length; ++i) integrals(at + i) += step.values(at + i);
    }
  }
};

/// The b of a stage in Butcher's table: how much of its rate reaches the end of the step.
double butcher_weight(const Integrator& integrator, std::size_t stage) {
  std::array<double, register_count> held{};
  const auto in = [&](Register name) -> double& { return held[static_cast<int>(name)]; };
  for (std::size_t n = 0; n < integrator.size(); ++n) {
    const StageRule& rule = integrator[n];
    in(rule.to) = rule.euler_weight * (in(rule.from) + (n == stage ? rule.step : 0)) +
                  rule.saved_weight * in(Register::saved);
  }
  return in(integrator.back().to);
}

}  // namespace

Averages::Averages(const Problem& problem, const Integrator& integrator, const Kernels& kernels,
                   DeviceMaterial& material, const TestSwitches& switches)
    : problem_(problem), kernels_(kernels), material_(material) {
  for (const std::string& name : problem.average.fields)
    fields_.push_back(index_of(problem.model.field_names(), name));
  const Layout& layout = material.device().layout;
  step_ = {"time integrals", layout, 2 * fields_.size() + (problem.average.skips_dry ? 1 : 0)};
  integrals_.device = allocate_field("time integrals", step_.layout, {});
  integrals_.host = make_mirror(integrals_.device, switches);
  if (fields_.back() >= problem.model.num_variables())
    derived_ = {"time integrals", layout, problem.model.derived_fields.size()};
  if (problem.scheme.is_classic()) return;

  reaches_ = {"reaches", problem.grid.dimension * layout.cells.product(), switches};
  // The two of SSPRK(10,4) have opposite errors.
  const auto is_midway = [](const StageRule& rule) { return std::abs(rule.time - 0.5) < 1e-9; };
  const auto midway = static_cast<double>(std::ranges::count_if(integrator, is_midway));
  for (std::size_t n = 0; n < integrator.size(); ++n)
    weights_.push_back({butcher_weight(integrator, n), is_midway(integrator[n]) ? 1 / midway : 0});
}

void Averages::set_boundaries(const Boundaries& boundaries) {
  if (weights_.empty()) return;
  const HostField& material = material_.host();
  const Interfaces interfaces(problem_, material);
  const Periodicity periodic = periodicity_of(boundaries);
  const Reaches places{{}, step_.layout.cells};
  for (int axis = 0; axis < problem_.grid.dimension; ++axis) {
    for_cells(material.block, [&](const Index3& cell) {
      reaches_.host(places.index(axis, material.local(cell))) =
          Reaches::code_of(interfaces.reach(material, cell, axis, periodic[axis]));
    });
  }
  reaches_.upload();
}

void Averages::note_waves(double wave_rate) {
  if (problem_.average.skips_dry) dry_depth_ = dry_depth(problem_, wave_rate);
}

void Averages::after_stage(int number, const Field& q, double time, double dt) {
  if (weights_.empty() || !covers_step_from(time)) return;
  const StageWeights& weights = weights_[number];
  add_means(q, weights.of_means * dt, number == 0);
  if (weights.of_variation > 0) add_variation(q, weights.of_variation * dt);
}

void Averages::accept(const Field& before, const Field& after, double time, double end) {
  static const std::string name = "sharpwave::average_step";
  if (!covers_step_from(time)) return;
  if (weights_.empty()) {
    material_.move_to(time);  // a derived field needs the material of its own time
    add_means(before, 0.5 * (end - time), true);
    material_.move_to(end);
    add_means(after, 0.5 * (end - time), false);
  }
  for_each(name, RowPieces{step_.layout.cells}.count(), AddStep{step_, integrals_.device});
}

void Averages::add_means(const Field& q, double weight, bool is_first) {
  static const std::string name = "sharpwave::average_means";
  const int variables = q.layout.components;
  if (fields_.back() >= variables) kernels_.derive({q, material_.device(), derived_});
  if (problem_.average.skips_dry) {
    for_each(name, RowPieces{q.layout.cells}.count(),
             SkipDry{q, derived_, step_, dry_depth_, weight, is_first});
  }
  int component = 0;
  for (const int f : fields_) {
    for_each(name, RowPieces{q.layout.cells}.count(),
             AddMeans{f < variables ? q : derived_, f < variables ? f : f - variables, step_,
                      component, weight, is_first});
    component += 2;
  }
}

void Averages::add_variation(const Field& q, double weight) {
  static const std::string name = "sharpwave::average_variance";
  const Reaches reaches{reaches_.device, q.layout.cells};
  int component = 0;
  unsigned chosen = 0;
  for (const int f : fields_) {
    if (f >= q.layout.components) {
      chosen |= 1U << (f - q.layout.components);
      continue;
    }
    for_each(name, RowPieces{q.layout.cells}.count(),
             AddVariance{q, f, reaches, step_, component + 1, weight});
    component += 2;
  }
  if (chosen == 0) return;
  kernels_.average_derived({q, material_.device(), reaches, step_, component, chosen,
                            problem_.material_varies(), weight, dry_depth_});
}

HostField Averages::download() {
  integrals_.download();
  return {integrals_.host.data(), step_.layout, material_.host().block};
}

}  // namespace sharpwave
