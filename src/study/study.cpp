#include "study/study.hpp"

#include <fmt/format.h>

#include <cfloat>
#include <numeric>

#include "input/read_problem.hpp"
#include "solver/reductions.hpp"
#include "study/solution.hpp"
#include "study/study_plan.hpp"

namespace sharpwave {
namespace {

double cell_size(const Grid& grid) { return std::pow(grid.cell_volume(), 1.0 / grid.dimension); }

/// The p for which errors C (h^p - h_reference^p) are in this ratio. For an exact reference that is
/// the usual quotient of logarithms. For successive grids it allows for uneven refinement.
std::optional<double> observed_order(double ratio, double h0, double reference0, double h1,
                                     double reference1) {
  if (!std::isfinite(ratio) || ratio <= 0) return std::nullopt;
  const auto ratio_at = [&](double p) {
    const auto unresolved = [&](double reference, double h) {
      return reference == 0 ? 1 : 1 - std::pow(reference / h, p);
    };
    return std::pow(h0 / h1, p) * unresolved(reference0, h0) / unresolved(reference1, h1);
  };
  double low = -41;  // off centre, so that no midpoint is exactly zero
  double high = 60;
  for (int halving = 0; halving < 50; ++halving)
    (ratio_at(0.5 * (low + high)) < ratio ? low : high) = 0.5 * (low + high);
  return 0.5 * (low + high);
}

/// Whether the mean error is within what rounding adds up to, in a random walk over the steps.
bool is_round_off(const Solution& solution, int variable, double l1) {
  const HostField& q = solution.q;
  const auto size_of = [&](int v) {
    return largest_size(q.block, [&](const Index3& cell) { return q(v, cell); });
  };
  double overall = 0;
  for (int v = 0; v < solution.problem.model.num_variables(); ++v)
    overall = std::max(overall, size_of(v));
  const Grid& grid = solution.problem.grid;
  const double mean = l1 / (grid.cell_volume() * static_cast<double>(grid.cells.product()));
  return mean <= DBL_EPSILON * (10 * overall + 5 * std::sqrt(solution.steps) * size_of(variable));
}

class Study {
 public:
  Study(const StudyOptions& options, const Catalog& catalog, StudyResult& result,
        const std::function<void()>& on_row)
      : options_(options),
        catalog_(catalog),
        result_(result),
        on_row_(on_row),
        base_(read_problem(options.file, catalog, options.overrides)) {
    result.title = base_.title;
    result.time = base_.time.end;
    read_grids();
    choose_reference();
    for (const std::string& name : options.schemes)
      schemes_.push_back(scheme_overrides(name, base_.scheme));
    if (schemes_.empty()) schemes_.emplace_back();
    for (const Names& scheme : schemes_) {  // so that a mistake shows before the first run
      for (const Index3& cells : grids_) problem(scheme, cells);
    }
  }

  void run() {
    if (reference_grid_) store(solve(problem({}, *reference_grid_)), reference_frame_);
    for (const Names& scheme : schemes_) run_scheme(scheme);
    result_.complete = true;
  }

 private:
  enum class Kind { exact, successive, frame };

  /// A row, and what the next row needs of it.
  struct Measured {
    Solution solution;
    StudyRow row;
    double reference_size;
  };

  static bool is_finer(const Index3& fine, const Index3& coarse) {
    return fine[0] >= coarse[0] && fine[1] >= coarse[1] && fine[2] >= coarse[2] &&
           fine.product() > coarse.product();
  }

  void read_grids() {
    for (const std::string& text : options_.grids) {
      const Index3 cells = parse_grid(text, base_.grid);
      if (!grids_.empty() && !is_finer(cells, grids_.back()))
        throw InputError("--cells: each grid must be finer than the one before");
      grids_.push_back(cells);
    }
    if (grids_.empty()) throw InputError("--cells: a study needs at least one grid");
  }

  void choose_reference() {
    std::string choice = options_.reference;
    if (choice.empty()) choice = base_.exact.empty() ? "successive" : "exact";
    result_.reference = choice;
    reference_frame_ = options_.scratch / "reference.h5";
    if (same_ignoring_case(choice, "exact")) {
      kind_ = Kind::exact;
      if (base_.exact.empty())
        throw InputError("--reference exact: " + base_.file + " has no [exact] formulas");
    } else if (same_ignoring_case(choice, "successive")) {
      kind_ = Kind::successive;
      if (grids_.size() < 2)
        throw InputError("--cells: successive grids as the reference need at least two");
    } else if (is_grid(choice)) {
      reference_grid_ = parse_grid(choice, base_.grid);
      result_.reference = "a run on " + problem({}, *reference_grid_).grid.describe() + " cells";
      if (!is_finer(*reference_grid_, grids_.back()))
        throw InputError("--reference: its grid must be finer than all of --cells");
    } else if (std::filesystem::is_regular_file(choice)) {
      reference_frame_ = choice;
      world::together([&] { check_reference(choice, problem({}, grids_.back())); });
    } else {
      throw InputError("--reference: '" + choice +
                       "' is not exact, successive, a cell count or a frame's file");
    }
  }

  Problem problem(const Names& scheme, const Index3& cells, double step_factor = 1) const {
    Problem result = problem_on(options_, catalog_, scheme, cells, step_factor);
    if (!options_.shrink_step) return result;
    // Δt^time_order then falls as fast as Δx^order.
    const double excess = std::max(1.0 * result.scheme.order / result.scheme.time_order() - 1, 0.0);
    const double refinement =
        std::pow(static_cast<double>(grids_[0].product()) / static_cast<double>(cells.product()),
                 1.0 / base_.grid.dimension);
    return problem_on(options_, catalog_, scheme, cells,
                      step_factor * std::pow(refinement, excess));
  }

  Solution solve(const Problem& chosen) const {
    return solve_to_end(chosen, kind_ == Kind::exact, options_.should_stop);
  }

  void run_scheme(const Names& scheme) {
    previous_.reset();
    std::optional<Solution> waiting;  // for the next grid, which is its reference
    for (const Index3& cells : grids_) {
      Solution solution = solve(problem(scheme, cells));
      if (kind_ != Kind::successive) {
        add_row(scheme, std::move(solution), 0);
        continue;
      }
      if (waiting) {
        store(solution, reference_frame_);
        add_row(scheme, std::move(*waiting), cell_size(solution.problem.grid));
      }
      waiting = std::move(solution);
    }
  }

  std::vector<int> compared_variables() const {
    std::vector<int> variables(kind_ == Kind::exact ? 0 : base_.output_names().size());
    std::iota(variables.begin(), variables.end(), 0);
    if (kind_ == Kind::exact) {
      for (const FieldSource& source : base_.exact) variables.push_back(source.component);
    }
    return variables;
  }

  void add_row(const Names& scheme, Solution solution, double reference_size) {
    const Grid grid = solution.problem.grid;
    const OwnedField reference =
        kind_ == Kind::exact ? std::move(*solution.exact) : coarsened(reference_frame_, solution);
    StudyRow row{solution.problem.scheme.describe(), grid, solution.steps, solution.seconds, {}};
    for (const int v : compared_variables()) {
      VariableErrors entry{
          base_.output_names()[v], norms_of_difference(solution.q, reference, v, grid), {}, ""};
      for (std::size_t norm = 0; previous_ && norm < norm_names.size(); ++norm) {
        const double ratio =
            previous_->row.variables[row.variables.size()].errors[norm] / entry.errors[norm];
        entry.orders[norm] =
            observed_order(ratio, cell_size(previous_->row.grid), previous_->reference_size,
                           cell_size(grid), reference_size);
      }
      if (is_round_off(solution, v, entry.errors[0])) entry.limit = "round-off";
      row.variables.push_back(entry);
    }
    try {
      if (previous_) look_for_time_error(scheme, solution.problem.scheme, row);
    } catch (const Interrupted&) {
      report(row);
      throw;
    }
    report(row);
    previous_ = Measured{std::move(solution), row, reference_size};
  }

  void report(const StudyRow& row) {
    result_.rows.push_back(row);
    on_row_();
  }

  /// Where the order has fallen towards the integrator's, this repeats the grid before with half
  /// its step. The change measures that grid's time error, which scales to this one's.
  void look_for_time_error(const Names& scheme, const Scheme& used, StudyRow& row) const {
    const auto is_suspect = [&](const VariableErrors& entry) {
      const double order = entry.orders[0].value_or(0);
      return entry.limit.empty() && order > used.time_order() - 0.5 && order < used.order - 0.15;
    };
    if (used.order <= used.time_order() ||
        std::none_of(row.variables.begin(), row.variables.end(), is_suspect))
      return;
    const Solution& coarse = previous_->solution;
    const Solution careful = solve(problem(scheme, coarse.problem.grid.cells, 0.5));
    const double scaling = std::pow(
        static_cast<double>(coarse.steps) / static_cast<double>(row.steps), used.time_order());
    auto entry = row.variables.begin();
    for (const int v : compared_variables()) {
      const double time_error =
          scaling * norms_of_difference(coarse.q, careful.q, v, coarse.problem.grid)[0];
      if (is_suspect(*entry) && time_error > 0.5 * entry->errors[0]) entry->limit = "time error";
      ++entry;
    }
  }

  const StudyOptions& options_;
  const Catalog& catalog_;
  StudyResult& result_;
  const std::function<void()>& on_row_;
  Problem base_;
  std::vector<Index3> grids_;
  std::vector<Names> schemes_;
  Kind kind_ = Kind::frame;
  std::optional<Index3> reference_grid_;
  Path reference_frame_;
  std::optional<Measured> previous_;
};

}  // namespace

void run_study(const StudyOptions& options, const Catalog& catalog, StudyResult& result,
               const std::function<void()>& on_row) {
  try {
    Study(options, catalog, result, on_row).run();
  } catch (const Interrupted&) {  // the result says that it is not complete
  }
}

}  // namespace sharpwave
