// The typed and checked description of a problem.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formula/formula.hpp"
#include "grid/samples.hpp"
#include "kernels/grid/boundary.hpp"
#include "problem/model.hpp"
#include "problem/tuning.hpp"

namespace sharpwave {

constexpr std::uintmax_t max_problem_bytes = 1U << 20U;

/// The first line of a problem file that a run wrote.
constexpr const char* problem_mark = "# The problem as it was run, with overrides and defaults.\n";

/// A file that is read, and so may not be written.
struct InputFile {
  std::string key;  // that names it
  std::filesystem::path path;
};

enum class Sampling { average, center };

/// How to fill one component of a field.
struct FieldSource {
  int component = 0;
  Formula formula;
  Sampling sampling = Sampling::average;
  std::optional<DataFile> data{};  // if set, it takes the place of the formula
  bool resolves_jumps = false;     // inside a cell, at some cost: see piecewise_means

  bool varies() const { return data || formula.uses[0] || formula.uses[1] || formula.uses[2]; }
  bool moves() const { return !data && formula.uses[time_input]; }
};

using FieldSources = std::vector<FieldSource>;

/// The one for a component, which must be among them.
inline const FieldSource& source_of(const FieldSources& sources, int component) {
  return *std::ranges::find_if(
      sources, [&](const FieldSource& source) { return source.component == component; });
}

/// The types of side that any equation may have, in the order of BoundaryKind.
inline const Names boundary_names{"extrapolate", "wall",        "periodic",
                                  "inflow",      "moving_wall", "incident"};
inline const Names side_names{"x_lower", "x_upper", "y_lower", "y_upper", "z_lower", "z_upper"};

struct Boundary {
  BoundaryKind kind = BoundaryKind::extrapolate;
  FieldSources values;  // of a mixed side: those of all its pieces, each after its `where`
  Origin origin;
  std::string type = "extrapolate";    // as the file names it
  Names names{};                       // of the values' components
  std::vector<Boundary> pieces{};      // of a mixed side; the first that applies is taken
  std::optional<FieldSource> where{};  // a piece applies

  const FieldSource* find(const std::string& name) const {
    for (const FieldSource& source : values) {
      if (names[source.component] == name) return &source;
    }
    return nullptr;
  }
};

/// Lower and upper in x, then in y and z.
using Boundaries = std::array<Boundary, max_sides>;

struct TimeControl {
  double end = 0;
  std::optional<double> fixed_step;
  Origin fixed_step_origin;
  /// Scales the steps that a source or a moving material asks for. A study refines them too.
  double forcing_share = 1;
  std::optional<std::int64_t> max_steps;
};

/// What changes at a set time.
struct Event {
  double time = 0;
  Boundaries boundaries;  // all of them, from then on
  FieldSources state;
};

/// The fields whose mean and RMS are taken over a window of time.
struct Average {
  Names fields;  // in the order of the equation's variables, then of its derived fields
  double from = 0;
  double to = 0;
  /// If so, the derived fields count only while a cell is wet, and that time is a last integral.
  bool skips_dry = false;

  /// How much of the window has passed by this time.
  double covered(double time) const { return std::clamp(time, from, to) - from; }
};

/// The first time at which a field is above a threshold, or below it.
struct Arrival {
  std::string field;
  double threshold = 0;
  bool is_downward = false;
};

/// The maps of [extremes].
struct Extremes {
  Names fields;  // whose largest and least values are kept
  std::vector<Arrival> arrivals;
  Names defined;  // those of all these that come from [define]
  FieldSources formulas;
  double from = 0;
  double to = 0;
  std::optional<double> dry_depth;

  bool is_asked() const { return !fields.empty() || !arrivals.empty(); }
  /// Where a frame keeps each map, in the order of the solver's.
  Names datasets() const {
    Names names;
    for (const std::string& field : fields)
      names.insert(names.end(), {"max/" + field, "min/" + field});
    for (const Arrival& arrival : arrivals) names.push_back("arrival/" + arrival.field);
    return names;
  }
};

struct Gauge {
  std::string name;
  Point position;
};

struct Problem {
  std::string file;
  std::string title;
  Model model;
  Grid grid;
  Names material_names;  // the equation's, then "capacity" and its extra ones if they are given
  bool has_capacity = false;
  FieldSources material;
  FieldSources initial;
  FieldSources source;
  FieldSources exact;  // of any of output_names()
  Boundaries boundaries;
  Scheme scheme;
  std::optional<Tuning> tuning;  // no key: `bench --tune` tries it in place of the kept one
  TimeControl time;
  std::vector<Event> events;
  std::vector<double> frame_times;  // rising from 0 to time.end
  Names output_field_names;
  FieldSources output_fields;
  Average average;
  Extremes extremes;
  std::vector<Gauge> gauges;
  /// A problem file that gives this very problem: overrides applied, and defaults written out.
  std::string resolved;
  std::vector<InputFile> inputs;
  Catalog catalog;  // that it was read with

  bool material_varies() const {
    return std::ranges::any_of(material, std::mem_fn(&FieldSource::varies));
  }

  bool material_moves() const {
    return std::ranges::any_of(material, std::mem_fn(&FieldSource::moves));
  }

  int capacity_component() const { return static_cast<int>(model.materials.size()); }

  bool must_be_positive(int component) const {
    if (component < capacity_component()) return model.materials[component].positive;
    return has_capacity && component == capacity_component();
  }

  /// The variables, then the extra fields of the output.
  Names output_names() const {
    Names names = model.variables;
    names.insert(names.end(), output_field_names.begin(), output_field_names.end());
    return names;
  }
};

}  // namespace sharpwave
