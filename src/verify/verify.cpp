#include "verify/verify.hpp"

#include <fmt/format.h>

#include <span>

#include "base/interrupt.hpp"
#include "base/world.hpp"
#include "compile/digest.hpp"
#include "compile/toolchain.hpp"
#include "equations/catalog.hpp"
#include "fields/sampler.hpp"
#include "input/document.hpp"
#include "input/read_problem.hpp"
#include "io/frame.hpp"
#include "io/run_folder.hpp"
#include "run/run.hpp"

namespace sharpwave {
namespace {

/// Back ends round differently, and a few steps add that up.
double tolerance_of(const Scheme& scheme) { return scheme.is_single() ? 1e-4 : 1e-11; }

/// Widens a deviation by a list of values. NaN stands for no value, and must do so in both.
void compare(const std::vector<double>& found, const std::vector<double>& expected,
             const std::function<std::string(std::size_t)>& place, Deviation& worst) {
  if (found.size() != expected.size()) {
    worst.size = HUGE_VAL;
    worst.place =
        fmt::format("{} is one of {} values, not of {}", place(0), found.size(), expected.size());
    return;
  }
  double scale = 1;
  for (const double value : expected) scale = std::fmax(scale, std::abs(value));
  for (std::size_t n = 0; n < found.size(); ++n) {
    const double own = found[n];
    const double right = expected[n];
    if (std::isnan(own) && std::isnan(right)) continue;
    const double size = std::isfinite(own - right) ? std::abs(own - right) / scale : HUGE_VAL;
    if (size <= worst.size) continue;
    worst.size = size;
    worst.place = fmt::format("{} is {}, not {}", place(n), own, right);
  }
}

auto cells_of(const std::string& field, const Grid& grid) {
  return [field, &grid](std::size_t n) {
    return field + " in " + grid.describe(Box{{0, 0, 0}, grid.cells}.cell(static_cast<Offset>(n)));
  };
}

struct LogColumn {
  std::string name;
  std::vector<double> values;
};

std::vector<LogColumn> columns_in_log(const Path& log) {
  const Names lines = split_at(read_bytes(log).value_or(""), '\n');
  if (lines.empty()) throw ResourceError(log.string() + " is missing or empty");
  std::vector<LogColumn> columns;
  for (const std::string& name : split_at(lines[0], ',')) columns.push_back({name, {}});
  for (const std::string& line : std::span(lines).subspan(1)) {
    std::size_t n = 0;
    for (const std::string& cell : split_at(line, ',')) {
      char* end = nullptr;
      const double value = std::strtod(cell.c_str(), &end);
      if (n == columns.size() || *end != '\0') throw ResourceError(log.string() + " is damaged");
      columns[n++].values.push_back(value);
    }
  }
  return columns;
}

Names logs_of(const Problem& problem) {
  if (problem.gauges.empty()) return {file_names::totals};
  return {file_names::totals, file_names::gauges};
}

Deviation deviation_from_stored(const Problem& problem, const Path& folder, const Path& stored) {
  Deviation worst{0, tolerance_of(problem.scheme), ""};
  const Hdf5File found(folder / file_names::frame(1));
  const Hdf5File expected(stored / file_names::frame(1));
  for (const std::string& dataset : field_datasets(found))
    compare(found.read(dataset), expected.read(dataset), cells_of(dataset, problem.grid), worst);
  for (const std::string& log : logs_of(problem)) {
    const std::vector<LogColumn> own = columns_in_log(folder / log);
    std::vector<LogColumn> right = columns_in_log(stored / log);
    right.resize(own.size());
    for (std::size_t c = 0; c < own.size(); ++c) {
      const auto place = [&](std::size_t row) {
        return fmt::format("{} in row {} of {}", own[c].name, row + 1, log);
      };
      compare(own[c].values, right[c].values, place, worst);
    }
  }
  return worst;
}

/// No case has an exact solution that reads its material.
Deviation deviation_from_exact(const Problem& problem, const Path& folder, double allowed) {
  const Grid& grid = problem.grid;
  const Box all{{0, 0, 0}, grid.cells};
  const auto field_of = [&](std::size_t components) {
    return OwnedField(Layout(grid.dimension, grid.cells, static_cast<int>(components), 0), all);
  };
  const OwnedField exact = field_of(problem.model.variables.size());
  sample_fields(problem.exact, problem, problem.time.end, field_of(problem.material_names.size()),
                exact);
  Deviation worst{0, allowed, ""};
  const Hdf5File found(folder / file_names::frame(1));
  for (const FieldSource& source : problem.exact) {
    std::vector<double> expected;
    for_cells(all, [&](const Index3& cell) { expected.push_back(exact(source.component, cell)); });
    const std::string dataset = "state/" + problem.model.variables.at(source.component);
    compare(found.read(dataset), expected, cells_of(dataset, grid), worst);
  }
  return worst;
}

std::string checksum_of_results(const Problem& problem, const Path& folder) {
  const Hdf5File frame(folder / file_names::frame(1));
  std::string all;
  for (const std::string& dataset : field_datasets(frame))
    all += shortest_text(frame.number_attribute("checksum", dataset));
  for (const std::string& log : logs_of(problem)) all += read_bytes(folder / log).value_or("");
  return digest(all);
}

}  // namespace

std::vector<VerifyCase> verify_cases() {
  const Path folder = toolchain().shared("verify");
  const Setting list = read_toml(folder / "cases.toml");
  std::vector<VerifyCase> cases;
  for (const Setting& entry : list["case"].tables()) {
    entry.allow_only({"name", "file", "set", "stored", "allowed_error"});
    Names overrides;
    for (const Setting& set : {list["set"], entry["set"]}) {
      for (const Setting& assignment : set.list()) overrides.push_back(assignment.text());
    }
    VerifyCase& one = cases.emplace_back();
    one.name = entry["name"].text();
    one.problem = read_problem(folder / entry["file"].text(), built_in_equations(), overrides);
    if (!entry["stored"].given() || entry["stored"].flag())
      one.stored = folder / "stored" / one.name;
    if (entry["allowed_error"].given())
      one.allowed_error = entry["allowed_error"].positive_number();
    if (one.allowed_error ? one.problem.exact.empty() : !one.stored)
      entry.refuse("has nothing to be compared with");
  }
  if (cases.empty()) list.refuse("lists no case");
  return cases;
}

Verdict verify(const VerifyCase& one, const Path& folder) {
  Verdict verdict;
  RunOptions options;
  options.folder = folder;
  options.should_stop = is_interrupted;
  try {
    if (run(one.problem, options).status != RunStatus::finished) throw Interrupted();
  } catch (const NumericalError& error) {
    verdict.failure = error.what();
  } catch (const InputError& error) {  // the input is right, so it is the first stage that is not
    verdict.failure = error.what();
  }
  if (!verdict.failure.empty()) return verdict;
  world::together([&] {
    try {
      if (one.stored) verdict.from_stored = deviation_from_stored(one.problem, folder, *one.stored);
    } catch (const ResourceError& error) {
      throw ResourceError(
          fmt::format("cannot compare {} with its stored result, so this "
                      "installation is incomplete: {}",
                      one.name, error.what()));
    }
    if (one.allowed_error)
      verdict.from_exact = deviation_from_exact(one.problem, folder, *one.allowed_error);
    verdict.checksum = checksum_of_results(one.problem, folder);
  });
  return verdict;
}

}  // namespace sharpwave
