#include "fields/source_form.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "base/world.hpp"
#include "fields/adaptive_means.hpp"
#include "formula/calculus.hpp"
#include "formula/separate.hpp"
#include "time/forcing_signals.hpp"

namespace sharpwave {
namespace {

/// A few times, spread over those at which a function may be near its largest.
std::vector<double> telling_times(const Expression& function, const Problem& problem) {
  if (!function.reads(time_input)) return {0};
  Enclosure enclosure(function);
  Region region = region_of_run(problem);
  std::vector<std::pair<double, double>> sizes;
  double largest = 0;
  for (int n = 1; n <= 10000; ++n) {
    const double time = std::fmod(n * M_SQRT2, 1.0) * problem.time.end;
    region[time_input] = {time, time};
    const double size = sizes.emplace_back(time, enclosure(region.data()).size()).second;
    if (std::isfinite(size)) largest = std::max(largest, size);
  }
  std::vector<double> times;
  for (const auto& [time, size] : sizes) {
    if (times.size() < 8 && size >= 0.01 * largest) times.push_back(time);
  }
  return times;
}

/// The share of a function's integral that Gauss's rules of 2 points, and of more, get wrong in the
/// mean over some times.
std::array<double, 2> errors_of_rules(Term function, const Problem& problem, const Box& block,
                                      const std::function<Term(Term)>& fine_mean) {
  const Grid& grid = problem.grid;
  Graph& graph = *function.graph;
  const Expression expression = graph.extract({function});
  std::array<double, 3> sums{};  // the two errors, and the whole
  for (const double time : telling_times(expression, problem)) {
    Terms inputs = graph.inputs(first_cell_input);
    inputs[time_input] = graph.number(time);
    const Term now = graph.insert(expression, inputs)[0];
    const Expression at_time = graph.extract({now});
    const bool is_rough = !rough_cells(at_time, grid, block, 1).empty();
    if (world::largest(is_rough ? 1 : 0) == 0) continue;
    const auto cells = adaptive_means(at_time, grid, block);
    if (!cells) return {HUGE_VAL, HUGE_VAL};

    Point widths{};
    for (int axis = 0; axis < 3; ++axis)
      widths[axis] = at_time.reads(axis) ? grid.spacing(axis) : 0;
    Program rules(graph.extract({cell_mean(at_time, inputs, widths, 2), fine_mean(now)}), 3);
    std::array<double, 3> own{};
    for (const CellMoments& cell : *cells) {
      std::ranges::copy(grid.center(cell.cell), rules.input(0));
      rules.run();
      own = {own[0] + *rules.output(0) - cell.mean, own[1] + *rules.output(1) - cell.mean,
             own[2] + std::abs(cell.mean)};
    }
    if (!is_first_copy(at_time, block)) own = {};
    world::add_up(own.data(), own.size());
    sums = {sums[0] + std::abs(own[0]), sums[1] + std::abs(own[1]), sums[2] + own[2]};
  }
  if (!(sums[2] > 0)) return {};  // what has no value is left for the first step to report
  return {sums[0] / sums[2], sums[1] / sums[2]};
}

/// What could not be separated is seen at two Gauss points along each axis. Any part of it that is
/// too narrow for them is replaced by its mean over more.
Term with_narrow_parts_averaged(Term rest, const FieldSource& source, const Problem& problem,
                                const Box& block) {
  Graph& graph = *rest.graph;
  const Grid& grid = problem.grid;
  // From any point of a cell.
  const auto fine_mean = [&](Term part) {
    const Expression expression = graph.extract({part});
    Terms center = graph.inputs(first_cell_input);
    Point widths{};
    for (int axis = 0; axis < 3; ++axis) {
      if (!expression.reads(axis)) continue;
      widths[axis] = grid.spacing(axis);
      const Term lower = graph.parameter(grid.lower[axis]);
      const Term width = graph.parameter(widths[axis]);
      center[axis] = lower + (call("floor", (center[axis] - lower) / width) + 0.5) * width;
    }
    return cell_mean(expression, center, widths, grid.dimension == 3 ? 3 : 5);
  };

  std::map<int, Term> means;
  for (const Term part : parts_of_position(rest)) {
    if (peak_of(graph.extract({part}), region_of_run(problem)).has_pole) continue;
    const auto [coarse, fine] = errors_of_rules(part, problem, block, fine_mean);
    if (!(coarse > 0.01)) continue;
    if (fine > 0.05) {
      source.formula.origin.refuse(fmt::format(
          "has a part that is too narrow for these cells, and that changes its shape with time or "
          "with the state, so its strength would be wrong{}; widen it, refine the grid, or write "
          "it as a formula of position times one of time and the state",
          fine < 10 ? fmt::format(" by {:.0f}%", 100 * fine) : ""));
    }
    means[part.id] = fine_mean(part);
  }
  return means.empty() ? rest : graph.replace(rest, means);
}

/// `value`, which need have none where the factor is 0.
Term unless_zero(Term factor, Term value) {
  const Term zero = factor.graph->number(0);
  if (factor.is(1)) return value;
  return choose(factor.graph->operation(Op::equal, factor, zero), zero, factor * value);
}

}  // namespace

SourceForm source_form(const Problem& problem, const Box& block) {
  SourceForm form;
  Graph graph;
  const int inputs = problem.source[0].formula.input_count();
  Terms signals;
  Terms formulas;
  for (const FieldSource& source : problem.source) {
    const Term whole = graph.insert(source.formula.expression, graph.inputs(inputs))[0];
    const auto checked = [&](Term rest) {
      return source.sampling == Sampling::center
                 ? rest
                 : with_narrow_parts_averaged(rest, source, problem, block);
    };
    Term everywhere = graph.number(0);
    Term local = everywhere;
    std::map<int, int> coefficient_of;  // by its g
    for (const auto& [scale, place, data, signal, rest] : separate(whole, region_of_run(problem))) {
      if (place.is(1) && data.is(1)) {
        everywhere = everywhere + scale * unless_zero(signal, rest);
        continue;
      }
      const auto next = static_cast<int>(form.coefficients.size());
      if (coefficient_of.try_emplace(rest.id, next).second) {
        form.coefficients.push_back({source.component, !rest.is(1), graph.extract({rest})});
        if (!rest.is(1)) local = local + unless_zero(graph.input(inputs + next), checked(rest));
      }
      const auto known = std::ranges::find(signals, signal.id, &Term::id) - signals.begin();
      if (known == std::ssize(signals)) signals.push_back(signal);
      form.terms.push_back({coefficient_of[rest.id], static_cast<int>(known),
                            graph.extract({place}), graph.extract({scale * data}), source.sampling,
                            source.formula.origin});
    }
    if (coefficient_of.empty()) everywhere = whole;
    form.acts_everywhere = form.acts_everywhere || !everywhere.is(0);
    formulas.push_back(checked(everywhere) + local);
  }

  form.signals = graph.extract(signals);
  form.formulas = problem.source;
  for (std::size_t n = 0; n < formulas.size(); ++n) {
    Formula& formula = form.formulas[n].formula;
    formula.expression = graph.extract({formulas[n]});
    formula.inputs.resize(inputs + form.coefficients.size());
    formula.note_uses();
  }
  return form;
}

}  // namespace sharpwave
