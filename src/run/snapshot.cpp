#include "run/snapshot.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <sstream>

#include "base/world.hpp"
#include "compile/digest.hpp"
#include "fields/initial_data.hpp"
#include "fields/moving_material.hpp"
#include "run/history.hpp"

namespace sharpwave {
namespace {

/// Calls visit(attribute, member) for each number that a snapshot carries.
template <class ClockType, class BookmarkType, class Visit>
void for_attributes(ClockType& clock, BookmarkType& bookmark, const Visit& visit) {
  visit("time", clock.time);
  visit("steps", clock.steps);
  visit("rejected_steps", clock.rejected_steps);
  visit("safeguarded_faces", clock.safeguarded_faces);
  visit("restart_events", clock.events_fired);
  visit("restart_rate", clock.cfl_rate);
  visit("restart_wave_rate", clock.wave_rate);
  visit("restart_step_limit", clock.step_limit);
  visit("restart_quiet_limit", clock.forcing_limit);
  visit("restart_frames", bookmark.frames);
  visit("restart_frame_time", bookmark.frame_time);
  visit("restart_gauge_bytes", bookmark.gauges.bytes);
  visit("restart_gauge_checksum", bookmark.gauges.checksum);
  visit("restart_totals_bytes", bookmark.totals.bytes);
  visit("restart_totals_checksum", bookmark.totals.checksum);
}

/// Of those of them that a file has, in case they were edited.
double checksum_of_attributes(const Hdf5File& file) {
  const Clock clock;
  const Bookmark bookmark;
  Checksum sum;
  for_attributes(clock, bookmark, [&](std::string_view name, auto /*value*/) {
    Checksum place;
    place.add(0, name);
    for (const double value : file.attribute(name.data()).numbers) sum.add(place.value, value);
  });
  return static_cast<double>(sum.value);
}

using Identity = std::map<std::string, std::string>;

/// What a restart may not change, as of a clock, in the form that every release writes. For the
/// rest see history.hpp.
Identity identity_of(const Problem& problem, const Clock& clock) {
  const Grid& grid = problem.grid;
  const auto list = [&](const auto* values) {
    return fmt::format("[{}]", fmt::join(values, values + grid.dimension, ", "));
  };
  Identity identity{{"equation.name", problem.model.name},
                    {"grid.cells", list(grid.cells.entries)},
                    {"grid.lower", list(grid.lower.data())},
                    {"grid.upper", list(grid.upper.data())},
                    {"material", join(problem.material_names)},
                    {"output.fields", join(problem.output_field_names)}};
  for (const auto& [key, value] : problem.model.parameters) identity["equation." + key] = value;
  if (!problem.model.formulas.empty()) identity["equation"] = digest(problem.model.formulas);
  std::string forcing;
  for (const FieldSources* sources : {&problem.source, &problem.material}) {
    for (const FieldSource& source : *sources) {
      if (sources == &problem.source || source.moves())
        forcing +=
            fmt::format("[{}: {}]", lower_case(source.formula.origin.key), source.formula.text);
    }
  }
  if (!forcing.empty()) identity["source or moving material"] = digest(forcing);
  for (const Gauge& gauge : problem.gauges)
    identity["gauge"] += gauge.name + list(gauge.position.data());
  const Average& average = problem.average;
  if (average.covered(clock.time) > 0) identity["average"] = describe_average(average, clock.time);
  if (problem.extremes.is_asked() && clock.time > problem.extremes.from)
    identity["extremes"] = describe_extremes(problem.extremes, clock.time);
  for (std::size_t n = 0; n < problem.events.size(); ++n) {
    const double time = problem.events[n].time;
    if (static_cast<std::int64_t>(n) < clock.events_fired || time < clock.time) {
      identity["event"] += fmt::format("{}t = {}", n == 0 ? "" : ", ", time);
    }
  }
  return identity;
}

std::string to_text(const Identity& identity) {
  std::string text;
  for (const auto& [key, value] : identity) text += fmt::format("{}={}\n", key, value);
  return text;
}

/// Names the first difference. A key that is new since the file was written makes none.
void check_identity(const Hdf5File& file, const Problem& problem, const Clock& clock) {
  Identity now = identity_of(problem, clock);
  Identity then{{"gauge", ""},
                {"average", ""},
                {"extremes", ""},
                {"event", ""},
                {"source or moving material", ""}};
  std::istringstream lines(file.text_attribute("restart_identity"));
  for (std::string key, value; std::getline(lines, key, '=') && std::getline(lines, value);)
    then[key] = value;

  const auto check = [&](const std::string& key) {
    const std::string& old = then[key];
    const std::string& fresh = now[key];
    if (old == fresh) return;
    const std::size_t same = std::ranges::mismatch(old, fresh).in1 - old.begin();
    const auto shown = [&](const std::string& value) {
      if (value.empty()) return std::string("none");
      return same < 60 ? excerpt(value, 120) : "..." + excerpt(value.substr(same - 30), 90);
    };
    if (key == "equation" || key == "source or moving material") {
      Origin{problem.file, 0, key}.refuse(fmt::format(
          "its text, or a definition that it uses, is not that of {}; a restart cannot change it",
          file.path().string()));
    }
    Origin{problem.file, 0, key}.refuse(
        fmt::format("is {} here, but {} in {}; a restart cannot change it", shown(fresh),
                    shown(old), file.path().string()));
  };
  check("equation.name");
  for (const auto& entry : then) check(entry.first);
}

constexpr const char* wet_time = "wet_time";

Names integral_names(const Average& average) {
  Names names;
  for (const std::string& field : average.fields) {
    names.push_back(field + "_integral");
    names.push_back(field + "_square_integral");
  }
  if (average.skips_dry) names.emplace_back(wet_time);
  return names;
}

/// Refuses a material that is not the file's.
void compare_material(const Path& path, const Problem& problem, const HostField& material) {
  world::together([&] {
    const Hdf5File file(path);
    for (const FieldSource& source : problem.material) {
      const auto saved =
          file.read("material/" + problem.material_names[source.component], material.block);
      auto then = saved.begin();
      for_cells(material.block, [&](const Index3& cell) {
        // Another machine's sin or exp may differ in the last digits.
        const double now = material(source.component, cell);
        if (std::abs(now - *then) > 1e-12 * std::abs(now) + 1e-14 * std::abs(saved.front())) {
          source.formula.origin.refuse(
              fmt::format("is {} in {}, but {} in {}; a restart cannot change it", now,
                          problem.grid.describe(cell), *then, path.string()));
        }
        ++then;
      });
    }
  });
}

bool has_material(const Path& path, const Problem& problem, const HostField& material) {
  try {
    compare_material(path, problem, material);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// A reader knows the formulas of the built-in derived fields, but not those in a user's header.
bool saves_derived_fields(const Problem& problem) {
  return !problem.model.code.header.empty() && !problem.model.derived_fields.empty();
}

void write_derived_fields(Hdf5File& file, const Instant& instant) {
  const Problem& problem = instant.problem;
  const OwnedField fields = derived_fields_of(problem, instant.q, instant.material);
  for (int c = 0; c < fields.layout.components; ++c) {
    const std::string& name = problem.model.derived_fields[c];
    if (index_of(problem.output_field_names, name) < 0)
      file.write("fields/" + name, problem.grid, fields, c);
  }
}

/// This reads the values of `q` only for fields that are computed from them.
void write_all_but_state(Hdf5File& file, const Instant& instant, const Bookmark& bookmark) {
  const Problem& problem = instant.problem;
  const double time = instant.clock.time;
  write_header(file, problem.grid, instant.q.block);
  for_attributes(instant.clock, bookmark,
                 [&](const char* name, auto value) { file.set_attribute(name, value); });
  file.set_attribute("checksum", static_cast<std::int64_t>(checksum_of_attributes(file)));
  file.set_attribute("title", problem.title);
  file.set_attribute("variables", join(problem.model.variables, " "));
  file.set_attribute("restart_identity", to_text(identity_of(problem, instant.clock)));
  file.set_attribute("restart_facts", bookmark.facts);
  if (!bookmark.changes.empty()) file.set_attribute("changes", bookmark.changes);
  file.write("time", Shape{}, {time});

  for_extra_fields(instant, [&](const std::string& dataset, const HostField& field) {
    file.write(dataset, problem.grid, field, 0);
  });
  if (saves_derived_fields(problem)) write_derived_fields(file, instant);
  for (int m = 0; m < instant.material.layout.components; ++m) {
    if (moves(problem, m))
      file.write("material/" + problem.material_names[m], problem.grid, instant.material, m);
  }
  if (problem.average.covered(time) > 0) {
    file.set_attribute("average_from", problem.average.from);
    file.set_attribute("average_to", std::min(problem.average.to, time));
    write_group(file, "restart", integral_names(problem.average), problem.grid, instant.integrals);
  }
  if (problem.extremes.is_asked() && time >= problem.extremes.from) {
    file.set_attribute("extremes_from", problem.extremes.from);
    file.set_attribute("extremes_to", std::min(problem.extremes.to, time));
    write_group(file, "", problem.extremes.datasets(), problem.grid, instant.extremes);
  }
}

Names publish_snapshot(Hdf5File& file, const Grid& grid) {
  label_fields(file, grid);
  Names datasets = field_datasets(file);
  file.commit();
  return datasets;
}

}  // namespace

Names write_snapshot(const Path& path, Solver& solver, const Bookmark& bookmark) {
  const Problem& problem = solver.problem();
  const Instant instant{problem,           solver.clock(),     solver.state(),
                        solver.material(), solver.integrals(), solver.extremes()};
  Hdf5File file(path, Hdf5File::Mode::create);
  write_all_but_state(file, instant, bookmark);
  write_group(file, "state", problem.model.variables, problem.grid, instant.q);
  return publish_snapshot(file, problem.grid);
}

bool computes_fields(const Problem& problem) {
  return !problem.output_fields.empty() || saves_derived_fields(problem);
}

Names write_held_snapshot(const Path& path, const Solver& solver, const Clock& clock,
                          const HeldFields& held, const Bookmark& bookmark) {
  const Problem& problem = solver.problem();
  const HostField& material = solver.material();
  std::optional<OwnedField> rooms[4];
  const Instant instant{
      problem,
      clock,
      computes_fields(problem) ? held.q.as_doubles(rooms[0]) : HostField{{}, {}, material.block},
      problem.material_moves() ? held.moving_material.as_doubles(rooms[1]) : material,
      held.integrals.as_doubles(rooms[2]),
      held.extremes.as_doubles(rooms[3])};
  Hdf5File file(path, Hdf5File::Mode::create);
  write_all_but_state(file, instant, bookmark);
  for (int v = 0; v < problem.model.num_variables(); ++v) {
    file.write_in_parts("state/" + problem.model.variables[v], problem.grid,
                        [&](const HostField& part) { held.q.copy_to(v, part, 0); });
  }
  return publish_snapshot(file, problem.grid);
}

Bookmark read_snapshot(const Path& path, Solver& solver) {
  const Problem& problem = solver.problem();
  Clock clock;
  Bookmark bookmark;
  require_intact(path);
  world::together([&] {
    const Hdf5File file(path);
    if (file.has_attribute("checksum") &&
        file.number_attribute("checksum") != checksum_of_attributes(file))
      throw ResourceError(path.string() +
                          " has been changed: its time or its counts fail their checksum");
    bookmark.facts = file.attribute("restart_facts").text;
    bookmark.changes = file.attribute("changes").text;
    for_attributes(clock, bookmark, [&](const char* name, auto& value) {
      // Files from before there were sources hold one rate.
      if (name == std::string("restart_wave_rate") && !file.has_attribute(name))
        name = "restart_rate";
      if (std::string_view(name).find("checksum") != std::string_view::npos &&
          bookmark.facts.empty())
        return;
      value = static_cast<std::decay_t<decltype(value)>>(file.number_attribute(name));
    });
    check_identity(file, problem, clock);

    const HostField q = solver.state();
    read_group(file, "state", problem.model.variables, problem.grid, q);
    if (const auto invalid = find_invalid_cell(problem, solver.material_at(clock.time), q)) {
      throw ResourceError("cannot use " + path.string() + ": " + invalid->description);
    }
    const HostField integrals = solver.integrals();
    // A damaged file may have been tried.
    std::fill_n(integrals.values, integrals.layout.size, 0.0);
    if (const double covered = problem.average.covered(clock.time); covered > 0) {
      HostField stored = integrals;
      if (problem.average.skips_dry && !file.has_dataset(std::string("restart/") + wet_time)) {
        const int last = --stored.layout.components;  // an earlier release counted all the time
        for_cells(q.block, [&](const Index3& cell) { integrals(last, cell) = covered; });
      }
      read_group(file, "restart", integral_names(problem.average), problem.grid, stored);
    }
    if (problem.extremes.is_asked() && clock.time > problem.extremes.from)
      read_group(file, "", problem.extremes.datasets(), problem.grid, solver.extremes());
  });
  solver.resume(clock);
  return bookmark;
}

void write_material(const Path& path, Solver& solver) {
  const Problem& problem = solver.problem();
  Hdf5File file(path, Hdf5File::Mode::create);
  write_header(file, problem.grid, solver.material().block);
  file.set_attribute("fields", join(problem.material_names, " "));
  write_group(file, "material", problem.material_names, problem.grid, solver.material_at(0));
  write_edges(file, problem.grid);
  label_fields(file, problem.grid);
  file.commit();
}

void check_material(const Path& path, Solver& solver) {
  const Problem& problem = solver.problem();
  require_intact(path);
  try {
    compare_material(path, problem, solver.material_at(0));
  } catch (const InputError&) {
    if (!problem.model.has_modulus()) throw;
    const Box& block = solver.material().block;
    const OwnedField older(material_layout(problem, block), block);
    make_material(problem, older, Mixing::plain_means);
    if (!has_material(path, problem, older)) throw;
    solver.set_material(older);
  }
}

}  // namespace sharpwave
