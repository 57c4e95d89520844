#include "support/solve.hpp"

#include <algorithm>
#include <numeric>

#include "base/notice.hpp"
#include "build_paths.hpp"
#include "fields/sampler.hpp"

namespace sharpwave::test {

Path source_path(const std::string& relative) { return Path(SHARPWAVE_SOURCE_DIR) / relative; }

Problem make_problem(const std::string& text, const Names& overrides) {
  return parse_problem(text, built_in_equations(), overrides, "test.toml");
}

Problem shipped_problem(const std::string& name, const Names& overrides) {
  return read_problem(source_path("problems/" + name + ".toml"), built_in_equations(), overrides);
}

Names operator+(Names a, const Names& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

std::string cells(int n) { return fmt::format("grid.cells=[{}]", n); }

std::string form(const std::string& name) { return "scheme.reconstruction=" + name; }

Fields state_of(Solver& solver) {
  Fields fields;
  for (const std::string& name : solver.problem().model.variables)
    fields[name] = solver.values(name);
  return fields;
}

Fields solve(const Problem& problem, const TestSwitches& switches) {
  Solver solver(problem, switches);
  solver.advance_to(problem.time.end);
  return state_of(solver);
}

Fields solve(const std::string& text, const Names& overrides) {
  return solve(make_problem(text, overrides));
}

Fields exact_solution(const Problem& problem) {
  const Solver solver(problem);
  const Box& block = solver.material().block;
  const Names names = problem.output_names();
  const OwnedField exact(
      Layout(problem.grid.dimension, block.extent(), static_cast<int>(names.size()), 0), block);
  sample_fields(problem.exact, problem, problem.time.end, solver.material(), exact);
  Fields fields;
  for (const FieldSource& source : problem.exact) {
    Values& values = fields[names[source.component]];
    for_cells(block, [&](const Index3& cell) { values.push_back(exact(source.component, cell)); });
  }
  return fields;
}

double max_difference(const Values& a, const Values& b) {
  if (a.empty() || a.size() != b.size()) return NAN;
  double worst = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (std::isnan(a[i] - b[i])) return NAN;
    worst = std::max(worst, std::abs(a[i] - b[i]));
  }
  return worst;
}

double max_difference(const Fields& a, const Fields& b) {
  double worst = a.empty() ? NAN : 0;
  for (const auto& [name, values] : a) {
    const double difference = max_difference(values, b.at(name));
    if (!(difference <= worst) && !std::isnan(worst)) worst = difference;
  }
  return worst;
}

double mean_difference(const Values& a, const Values& b) {
  if (a.size() != b.size()) return NAN;
  double total = 0;
  for (std::size_t i = 0; i < a.size(); ++i) total += std::abs(a[i] - b[i]);
  return total / static_cast<double>(a.size());
}

double smallest(const Values& values) { return *std::min_element(values.begin(), values.end()); }

double largest(const Values& values) { return *std::max_element(values.begin(), values.end()); }

double sum(const Values& values) {
  return static_cast<double>(std::accumulate(values.begin(), values.end(), 0.0L));
}

Values scaled(Values values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

Values reversed(Values values) {
  std::reverse(values.begin(), values.end());
  return values;
}

Values transposed(const Values& values, int nx) {
  const std::size_t ny = values.size() / nx;
  Values result(values.size());
  for (std::size_t n = 0; n < values.size(); ++n) result[n % nx * ny + n / nx] = values[n];
  return result;
}

double mean_error(const Problem& problem, const std::string& variable) {
  return mean_difference(solve(problem).at(variable), exact_solution(problem).at(variable));
}

double observed_order(const std::string& text, const Names& overrides, const std::string& variable,
                      int n) {
  const auto error = [&](int count) {
    return mean_error(make_problem(text, overrides + Names{cells(count)}), variable);
  };
  return std::log2(error(n) / error(2 * n));
}

std::string notices_of(const std::function<void()>& action) {
  const auto text = std::make_shared<std::string>();
  set_notice_receiver([text](const std::string& line) { *text += line + "\n"; });
  action();
  set_notice_receiver({});
  return *text;
}

std::string refusal(const std::string& text, const Names& overrides) {
  return message_of<InputError>([&] { const Solver solver(make_problem(text, overrides)); });
}

}  // namespace sharpwave::test
