// [output], [average], [extremes] and [[gauge]]
#include <fmt/format.h>

#include <cmath>
#include <set>
#include <tuple>

#include "input/read_parts.hpp"

namespace sharpwave {
namespace {

constexpr int max_frames = 9999;  // frame numbers have four digits
constexpr std::size_t max_gauges = 1000;

std::vector<double> read_frame_times(const Setting& table, const Definitions& definitions,
                                     double end, bool end_is_overridden) {
  std::vector<double> times{0.0};
  const Setting listed = table["times"];
  if (!listed.given()) {
    const auto count = table["frames"].given() ? table["frames"].integer(1, max_frames) : 10;
    for (int n = 1; n < count; ++n) times.push_back(end * n / static_cast<double>(count));
  } else if (table["frames"].given()) {
    listed.refuse("give either 'frames' or 'times', not both");
  } else if (listed.list().size() >= max_frames) {
    listed.refuse(fmt::format("a run has at most {} frames", max_frames));
  } else {
    for (const Setting& entry : listed.list()) {
      const double time = definitions.constant(entry);
      if (time == 0 && times.size() == 1) continue;
      if (time > end && end_is_overridden && !entry.is_override) continue;
      if (time <= times.back() || time > end) {
        entry.refuse(fmt::format("times must rise from 0 to time.end = {}, but {} follows {}", end,
                                 time, times.back()));
      }
      times.push_back(time);
    }
  }
  if (times.back() < end) times.push_back(end);
  return times;
}

/// Frame times that differ from an event's only by rounding would cost a step of no length.
void align_with_events(Problem& problem) {
  std::vector<double> stops{problem.average.from, problem.average.to, problem.extremes.from,
                            problem.extremes.to};
  for (const Event& event : problem.events) stops.push_back(event.time);
  for (std::size_t n = 1; n + 1 < problem.frame_times.size(); ++n) {
    for (const double stop : stops) {
      if (std::abs(problem.frame_times[n] - stop) < 1e-15 * stop) problem.frame_times[n] = stop;
    }
  }
}

void read_output_fields(const Setting& list, const Definitions& definitions, Problem& problem) {
  if (!list.given()) return;
  Names& names = problem.output_field_names;
  for (const Setting& entry : list.list()) {
    const std::string name = entry.text();
    if (index_of(problem.model.variables, name) >= 0 ||
        index_of(problem.material_names, name) >= 0 || index_of(names, name) >= 0) {
      entry.refuse(fmt::format("'{}' is written already", name));
    }
    if (!definitions.has(name) && index_of(problem.model.derived_fields, name) < 0) {
      entry.refuse(fmt::format("'{}' is neither a definition nor a derived field; {}", name,
                               suggest(name, problem.model.derived_fields)));
    }
    problem.output_fields.push_back(
        {static_cast<int>(names.size()),
         definitions.compile(entry, formula_inputs(problem, Scope::state)), Sampling::center});
    names.push_back(name);
  }
}

std::pair<double, double> read_window(const Setting& table, const Definitions& definitions,
                                      const std::string& name) {
  const double from = table["from"].given() ? definitions.constant(table["from"]) : 0;
  const double to = table["to"].given() ? definitions.constant(table["to"]) : HUGE_VAL;
  if (from < 0) table["from"].expected("a time that is not negative");
  if (to <= from) table["to"].expected("a time after " + name + ".from");
  return {from, to};
}

Average read_average(const Setting& table, const Definitions& definitions, const Problem& problem) {
  if (!table.given()) return {};
  table.allow_only({"fields", "from", "to"});
  const Names known = problem.model.field_names();
  std::set<int> chosen;
  for (const Setting& entry : table["fields"].list()) chosen.insert(entry.choice(known));
  if (chosen.empty()) table["fields"].expected("at least one of: " + join(known));

  Average average;
  for (const int index : chosen) average.fields.push_back(known[index]);
  average.skips_dry =
      problem.model.may_run_dry() && *chosen.rbegin() >= problem.model.num_variables();
  std::tie(average.from, average.to) = read_window(table, definitions, "average");
  return average;
}

/// The field of the equation or of [define] that `name` spells. A definition joins the formulas.
std::string read_mapped_field(const std::string& name, Setting place,
                              const Definitions& definitions, const Problem& problem,
                              Extremes& extremes) {
  const Names known = problem.model.field_names();
  if (!definitions.has(name) || index_of(problem.model.variables, name) >= 0) {
    if (const int index = index_ignoring_case(known, name); index >= 0) return known[index];
    place.refuse(fmt::format("'{}' is not a variable, a derived field or a definition; {}", name,
                             suggest(name, known)));
  }
  if (index_of(extremes.defined, name) >= 0) return name;
  place.type = Setting::Type::text;
  place.text_value = name;
  extremes.formulas.push_back({static_cast<int>(extremes.defined.size()),
                               definitions.compile(place, formula_inputs(problem, Scope::state)),
                               Sampling::center});
  extremes.defined.push_back(name);
  return name;
}

Arrival read_arrival(const std::string& field, const Setting& entry,
                     const Definitions& definitions) {
  if (entry.type != Setting::Type::table) return {field, definitions.constant(entry), false};
  entry.allow_only({"above", "below"});
  const bool is_downward = entry["below"].given();
  if (is_downward == entry["above"].given()) entry.refuse("give either 'above' or 'below'");
  return {field, definitions.constant(entry[is_downward ? "below" : "above"]), is_downward};
}

Extremes read_extremes(const Setting& table, const Definitions& definitions,
                       const Problem& problem) {
  if (!table.given()) return {};
  table.allow_only({"fields", "arrival", "from", "to", "dry_depth"});
  Extremes extremes;
  std::set<std::string> fields;
  if (table["fields"].given()) {
    for (const Setting& entry : table["fields"].list())
      fields.insert(read_mapped_field(entry.text(), entry, definitions, problem, extremes));
  }
  extremes.fields.assign(fields.begin(), fields.end());
  std::set<std::string> timed;
  for (const Setting& entry : table["arrival"].entries()) {
    const std::string field = read_mapped_field(entry.name, entry, definitions, problem, extremes);
    if (!timed.insert(field).second) entry.refuse("'" + field + "' has a threshold already");
    extremes.arrivals.push_back(read_arrival(field, entry, definitions));
  }
  if (!extremes.is_asked()) table.refuse("needs a name in 'fields', or a threshold in 'arrival'");
  std::tie(extremes.from, extremes.to) = read_window(table, definitions, "extremes");
  if (const Setting depth = table["dry_depth"]; depth.given()) {
    if (!problem.model.may_run_dry()) depth.refuse("is for shallow_water only");
    extremes.dry_depth = definitions.constant(depth);
    if (*extremes.dry_depth < 0) depth.expected("a depth that is not negative");
  }
  return extremes;
}

/// A name heads a column of CSV, where other characters could split it or start a formula.
std::string read_gauge_name(const Setting& setting) {
  std::string name =
      setting.is_number() ? std::to_string(setting.integer(0, 1'000'000'000'000)) : setting.text();
  const auto may_begin = [](char c) {
    return is_letter(c) || is_digit(c) || c == '_' || (c & 0x80) != 0;
  };
  const auto may_follow = [&](char c) { return may_begin(c) || c == '-' || c == '.' || c == ' '; };
  if (name.empty() || !may_begin(name[0]) || !std::ranges::all_of(name, may_follow))
    setting.expected("letters, digits and underscores, and after the first also - . and blanks");
  return name;
}

std::vector<Gauge> read_gauges(const Setting& list, const Definitions& definitions,
                               const Grid& grid) {
  std::vector<Gauge> gauges;
  Names names;
  if (list.tables().size() > max_gauges)
    list.refuse(fmt::format("a run has at most {} gauges", max_gauges));
  for (const Setting& table : list.tables()) {
    table.allow_only({"name", "position"});
    Gauge gauge{table["name"].given() ? read_gauge_name(table["name"])
                                      : fmt::format("gauge{}", gauges.size() + 1),
                {}};
    if (index_of(names, gauge.name) >= 0) table["name"].refuse("another gauge has this name");
    const Setting position = table["position"];
    if (std::ssize(position.list()) != grid.dimension) {
      position.expected(fmt::format("a list of {} coordinates", grid.dimension));
    }
    for (int axis = 0; axis < grid.dimension; ++axis) {
      const double value = gauge.position[axis] = definitions.constant(position.list()[axis]);
      if (value < grid.lower[axis] || value > grid.upper[axis]) {
        position.refuse(fmt::format("{} = {} is outside the grid", axis_names[axis], value));
      }
    }
    names.push_back(gauge.name);
    gauges.push_back(gauge);
  }
  return gauges;
}

}  // namespace

void read_output(const Setting& root, const Definitions& definitions, Problem& problem) {
  const Setting table = root["output"];
  table.allow_only({"frames", "times", "fields"});
  problem.frame_times =
      read_frame_times(table, definitions, problem.time.end, root["time"]["end"].is_override);
  read_output_fields(table["fields"], definitions, problem);
  problem.average = read_average(root["average"], definitions, problem);
  problem.extremes = read_extremes(root["extremes"], definitions, problem);
  problem.gauges = read_gauges(root["gauge"], definitions, problem.grid);
  align_with_events(problem);
}

}  // namespace sharpwave
