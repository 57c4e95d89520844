#include "observers/extreme_maps.hpp"

#include <cmath>

#include "kernels/launch/launch.hpp"
#include "modules/extreme_formulas.hpp"
#include "observers/dry_depth.hpp"

namespace sharpwave {
namespace {

/// One field of the present state. It has no value where it is not finite, or on dry land.
struct ObservedField {
  Field field;
  int component;
  Field q;
  bool may_run_dry;
  double dry_depth;

  SHARPWAVE_INLINE double operator()(const Index3& cell) const {
    const double value = field(component, cell);
    const bool is_dry = may_run_dry && q(0, cell) <= dry_depth;
    return is_finite(value) && !is_dry ? value : double{NAN};
  }
};

struct WidenRange {
  ObservedField observed;
  Field maps;
  int component;
  bool is_first;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const RowPieces pieces{maps.layout.cells};
    Index3 cell = pieces.first(n);
    for (const int end = cell[0] + pieces.length(cell); cell[0] < end; ++cell[0]) {
      const double value = observed(cell);
      double& largest = *maps.at(component, cell);
      double& least = *maps.at(component + 1, cell);
      const bool is_new = is_first || !is_finite(largest);
      largest = is_new || value > largest ? value : largest;
      least = is_new || value < least ? value : least;
    }
  }
};

struct NoteArrival {
  ObservedField observed;
  double threshold, sign;
  Field maps;
  int component;
  Field last;
  int number;
  double last_time, time;
  bool is_first;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const RowPieces pieces{maps.layout.cells};
    Index3 cell = pieces.first(n);
    for (const int end = cell[0] + pieces.length(cell); cell[0] < end; ++cell[0]) {
      double& arrival = *maps.at(component, cell);
      double& before = *last.at(number, cell);
      if (is_first) arrival = before = double{NAN};
      const double excess = sign * (observed(cell) - threshold);
      if (excess > 0 && !is_finite(arrival)) {
        // A cell that had no value gives nothing to interpolate from.
        const double share = before <= 0 ? excess / (excess - before) : 0.0;
        arrival = max(time - share * (time - last_time), last_time);
      }
      before = excess;
    }
  }
};

}  // namespace

ExtremeMaps::ExtremeMaps(const Problem& problem, const Kernels& kernels, DeviceMaterial& material,
                         const TestSwitches& switches)
    : problem_(problem), kernels_(kernels), material_(material) {
  const Extremes& extremes = problem.extremes;
  const Names built_in = problem.model.field_names();
  Names names = extremes.fields;
  for (const Arrival& arrival : extremes.arrivals) names.push_back(arrival.field);
  for (const std::string& name : names) {
    const int defined = index_of(extremes.defined, name);
    sources_.push_back(defined < 0 ? index_of(built_in, name)
                                   : static_cast<int>(built_in.size()) + defined);
  }

  const Box& block = material.host().block;
  layout_ = Layout(problem.grid.dimension, block.extent(),
                   static_cast<int>(extremes.datasets().size()), 0);
  world::together([&] {
    maps_.device = allocate_field("extremes", layout_, {});
    maps_.host = make_mirror(maps_.device, switches);
    if (!extremes.arrivals.empty()) last_ = {"extremes", layout_, extremes.arrivals.size()};
    if (std::ranges::max(sources_) >= problem.model.num_variables())
      computed_ = {"extremes", layout_,
                   problem.model.derived_fields.size() + extremes.defined.size()};
  });
  if (!extremes.defined.empty())
    formulas_.emplace(extremes_module(problem), problem.grid.dimension, block, switches);
}

void ExtremeMaps::observe(const Field& q, double time, double wave_rate) {
  static const std::string range_name = "sharpwave::extremes";
  static const std::string arrival_name = "sharpwave::arrival";
  const Extremes& extremes = problem_.extremes;
  if (time < extremes.from || time > extremes.to) return;
  if (computed_.layout.components > 0) {
    material_.move_to(time);
    kernels_.derive({q, material_.device(), computed_});
  }
  if (formulas_) {
    formulas_->run(time, {q, material_.device(), computed_, material_.host().block.begin, {}});
  }

  const int variables = q.layout.components;
  const bool may_run_dry = problem_.model.may_run_dry();
  const double depth = may_run_dry ? dry_depth(problem_, wave_rate) : 0;
  auto source = sources_.begin();
  const auto next_field = [&] {
    const int f = *source++;
    return f < variables ? ObservedField{q, f, q, false, 0}
                         : ObservedField{computed_, f - variables, q, may_run_dry, depth};
  };
  const Field maps{maps_.device, layout_};
  const Offset pieces = RowPieces{layout_.cells}.count();
  const bool is_first = time == extremes.from;
  int component = 0;
  for (; component < 2 * static_cast<int>(extremes.fields.size()); component += 2)
    for_each(range_name, pieces, WidenRange{next_field(), maps, component, is_first});
  int number = 0;
  for (const Arrival& arrival : extremes.arrivals) {
    for_each(
        arrival_name, pieces,
        NoteArrival{next_field(), arrival.threshold, arrival.is_downward ? -1.0 : 1.0, maps,
                    component++, last_, number++, is_first ? time : last_time_, time, is_first});
  }
  last_time_ = time;
}

HostField ExtremeMaps::download() {
  maps_.download();
  return {maps_.host.data(), layout_, material_.host().block};
}

}  // namespace sharpwave
