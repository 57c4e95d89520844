#include "input/read_problem.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "input/document.hpp"
#include "input/read_parts.hpp"

namespace sharpwave {
namespace {

constexpr int max_cells_per_axis = 1'000'000'000;

const Names known_sections{"title",  "equation", "grid",     "define", "material", "initial",
                           "source", "exact",    "boundary", "event",  "scheme",   "time",
                           "output", "average",  "extremes", "gauge"};

Grid read_grid(const Setting& table, const Definitions& definitions) {
  table.allow_only({"lower", "upper", "cells"});
  const Setting cells = table["cells"];
  const Setting lower = table["lower"];
  const Setting upper = table["upper"];
  const std::size_t count = cells.list().size();
  if (count < 1 || count > 3) cells.expected("a list of 1 to 3 cell counts");
  for (const Setting& bound : {lower, upper}) {
    if (bound.list().size() != count) {
      bound.expected(fmt::format("a list of {}, as in grid.cells (decimals take a point)", count));
    }
  }

  Grid grid;
  grid.dimension = static_cast<int>(count);
  grid.origin = cells.origin;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    grid.cells[axis] = static_cast<int>(cells.list()[axis].integer(1, max_cells_per_axis));
    grid.lower[axis] = definitions.constant(lower.list()[axis]);
    grid.upper[axis] = definitions.constant(upper.list()[axis]);
    if (grid.upper[axis] <= grid.lower[axis]) {
      upper.refuse(fmt::format("must be above grid.lower in {}", axis_names[axis]));
    }
    const double scale = std::max(std::abs(grid.lower[axis]), std::abs(grid.upper[axis]));
    if (scale > 1e100 || grid.spacing(axis) < std::max(1e-13 * scale, 1e-100)) {
      upper.refuse(
          fmt::format("double precision cannot resolve these cells in {}", axis_names[axis]));
    }
  }
  return grid;
}

/// Lets formulas use the equation's constants. Mistakes in [equation] are left to read_model.
void define_constants(const Setting& table, const Catalog& catalog, Definitions& definitions) {
  if (table.type != Setting::Type::table || table["header"].given()) return;
  for (const CatalogEntry& entry : catalog) {
    if (!same_ignoring_case(trim(table["name"].text_value), entry.name)) continue;
    for (const auto& [name, usual] : entry.constants) {
      const Setting key = table[name];
      const bool is_readable = key.is_number() || key.type == Setting::Type::text;
      const double value = is_readable ? definitions.constant(key) : usual;
      if (!std::isnan(value)) definitions.add_constant(name, value);
    }
  }
}

Model read_model(const Setting& root, const Catalog& catalog, const Grid& grid,
                 const Definitions& definitions) {
  const Setting table = root["equation"];
  Names names;
  Names any_keys{"name"};
  for (const CatalogEntry& entry : catalog) {
    names.push_back(entry.name);
    any_keys.insert(any_keys.end(), entry.keys.begin(), entry.keys.end());
  }
  // A header knows its equation's name, so the key may give that, or nothing.
  const bool has_header = table["header"].given() && index_of(names, "custom") >= 0;
  if (!table["name"].given() && !has_header) table.allow_only(any_keys);  // it may be misspelt
  const CatalogEntry& entry =
      catalog[has_header ? index_of(names, "custom") : table["name"].choice(names)];
  Names keys = entry.keys;
  keys.insert(keys.begin(), "name");
  if (!entry.checks_keys) table.allow_only(keys);
  if (grid.dimension > entry.max_dimension) {
    grid.origin.refuse(fmt::format("the grid is {}D, but {} runs in at most {}D", grid.dimension,
                                   entry.name, entry.max_dimension));
  }
  Model model =
      entry.make({definitions.with_constants(table), root["material"], grid, &definitions});
  if (!has_header) model.name = entry.name;
  model.rules.own_sides = entry.own_sides;
  return model;
}

TimeControl read_time(const Setting& table, const Definitions& definitions) {
  table.allow_only({"end", "dt", "max_steps"});
  const auto duration = [&](const Setting& setting) {
    const double value = definitions.constant(setting);
    if (value < 1e-100 || value > 1e100) setting.expected("a positive time, from 1e-100 to 1e100");
    return value;
  };
  TimeControl time;
  time.end = duration(table["end"]);
  if (const Setting dt = table["dt"]; dt.given()) {
    time.fixed_step = duration(dt);
    time.fixed_step_origin = dt.origin;
    const double steps = time.end / *time.fixed_step;
    if (steps > 1e12) dt.refuse("would need more than 1e12 steps");
    if (steps > 1e9 && !table["max_steps"].given()) {
      dt.refuse(
          fmt::format("would need {:.3g} steps; leave it out for the step that the waves "
                      "allow, or give time.max_steps if so many are meant",
                      steps));
    }
  }
  if (table["max_steps"].given()) time.max_steps = table["max_steps"].integer(1, 1'000'000'000'000);
  return time;
}

/// A modulus is sensitive to the share that each material has of a cell, and the state must be
/// averaged with the same shares, or a body at rest would not be.
void resolve_interfaces(Problem& problem) {
  if (!problem.model.has_modulus() || !problem.material_varies() || problem.material_moves())
    return;
  for (FieldSources* sources : {&problem.material, &problem.initial, &problem.exact}) {
    for (FieldSource& source : *sources)
      source.resolves_jumps = source.data || source.formula.expression.has_breaks();
  }
}

/// Adds overrides that spell out the defaults, so that the text gives the same run should they ever
/// change.
Names with_defaults(Names overrides, const Setting& root, const Problem& problem) {
  for (const auto& [key, value] : problem.model.parameters)
    overrides.push_back(fmt::format("equation.{}={}", key, value));
  for (const std::string& key : spell_out(problem.scheme)) overrides.push_back("scheme." + key);
  if (root["output"]["times"].given())  // those past an overridden end are gone
    overrides.push_back(fmt::format("output.times=[{}]", fmt::join(problem.frame_times, ", ")));
  return overrides;
}

}  // namespace

Problem parse_problem(const std::string& text, const Catalog& catalog, const Names& overrides,
                      const std::string& file, const Externals& externals) {
  const auto anchor = [&](Setting& settings) {
    return anchor_paths(settings, std::filesystem::path(file).parent_path(),
                        text.starts_with(problem_mark));
  };
  Setting root = parse_toml(text, file, overrides);
  root.allow_only(known_sections);

  Problem problem;
  problem.inputs = anchor(root);
  problem.catalog = catalog;
  problem.file = file;
  problem.title = root["title"].given() ? root["title"].text() : "";
  Definitions definitions(root["define"], externals);
  define_constants(root["equation"], catalog, definitions);
  problem.grid = read_grid(root["grid"], definitions);
  definitions.set_grid(problem.grid);
  problem.model = read_model(root, catalog, problem.grid, definitions);
  read_material(root["material"], definitions, problem);
  problem.scheme = read_scheme(definitions.with_constants(root["scheme"]), problem);
  problem.time = read_time(root["time"], definitions);
  problem.source = read_source(root["source"], definitions, problem);
  problem.initial = read_initial(root["initial"], definitions, problem);
  problem.boundaries = read_boundaries(root["boundary"], definitions, problem);
  problem.events = read_events(root["event"], definitions, problem);
  read_output(root, definitions, problem);
  problem.exact = read_exact(root["exact"], definitions, problem);
  check_time_series(problem);
  resolve_interfaces(problem);

  Names all_inputs = formula_inputs(problem, Scope::state);
  std::ranges::copy(axis_names, all_inputs.begin());
  definitions.check_all(all_inputs);
  Setting resolved = parse_toml(text, file, with_defaults(overrides, root, problem));
  anchor(resolved);
  problem.resolved = write_toml(resolved, known_sections);
  return problem;
}

Problem read_problem(const std::filesystem::path& file, const Catalog& catalog,
                     const Names& overrides) {
  Problem problem =
      parse_problem(read_text(file, max_problem_bytes), catalog, overrides, file.string());
  problem.inputs.push_back({"the problem file", file});
  return problem;
}

}  // namespace sharpwave
