#include "study/study.hpp"

#include <numeric>

#include "input/read_problem.hpp"
#include "io/frame.hpp"
#include "run/history.hpp"
#include "study/orders.hpp"
#include "study/regularity.hpp"
#include "study/solution.hpp"
#include "study/study_plan.hpp"

namespace sharpwave {
namespace {

/// A row, and what the next row needs of it.
struct Measured {
  Solution solution;
  StudyRow row;
  ComparedGrid grids;
  std::vector<Regularity> regularities;
};

double domain_size(const Grid& grid) {
  return grid.cell_volume() * static_cast<double>(grid.cells.product());
}

/// Whether the largest error is that of a jump: the steepest step is sharp, has not shrunk with the
/// cells, and has an error of its own size. That error depends on where in a cell the jump lies.
bool errs_at_jump(const VariableErrors& before, const Regularity& coarse, const VariableErrors& now,
                  const Regularity& fine, double ratio) {
  const auto falls_as = [&](int norm, double order) {
    return before.errors[norm] >= std::pow(ratio, order) * now.errors[norm];
  };
  const bool has_jump = fine.third_difference > 0.1 * fine.steepest &&
                        fine.steepest * std::pow(ratio, 0.8) > coarse.steepest;
  return (has_jump || (ratio < 1.3 && fine.third_difference > 0.5 * fine.steepest)) &&
         std::max(before.errors[2], now.errors[2]) > 0.02 * fine.steepest &&
         (ratio < 1.3 || !falls_as(0, 1.6) || !falls_as(2, 1));
}

void withhold(VariableErrors& entry, std::size_t norm, const char* note) {
  entry.orders[norm].reset();
  entry.notes[norm] = note;
}

/// The scheme that wrote a frame; empty if it does not say.
std::string scheme_of_frame(const Hdf5File& frame) {
  const std::string facts = frame.attribute("restart_facts").text;
  return facts.empty() ? "" : facts_in(facts)["scheme"].text;
}

class Study {
 public:
  Study(const StudyOptions& options, const Catalog& catalog, StudyResult& result,
        const std::function<void()>& on_row)
      : options_(options),
        catalog_(catalog),
        result_(result),
        on_row_(on_row),
        base_(options.read(catalog, options.overrides)) {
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
      finer_grid_ = problem({}, *reference_grid_).grid;
      finer_scheme_ = base_.scheme.describe();
      result_.reference = "a run on " + finer_grid_->describe() + " cells";
      if (!is_finer(*reference_grid_, grids_.back()))
        throw InputError("--reference: its grid must be finer than all of --cells");
    } else if (std::filesystem::is_regular_file(choice)) {
      reference_frame_ = choice;
      world::together([&] {
        check_reference(choice, problem({}, grids_.back()));
        const Hdf5File frame(choice);
        finer_grid_ = read_header(frame);
        finer_scheme_ = scheme_of_frame(frame);
      });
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
    double refinement = 1;
    for (int axis = 0; axis < base_.grid.dimension; ++axis)
      refinement = std::min(refinement, static_cast<double>(grids_[0][axis]) / cells[axis]);
    return problem_on(options_, catalog_, scheme, cells,
                      step_factor * std::pow(refinement, excess));
  }

  Solution solve(const Problem& chosen) const {
    return solve_to_end(chosen, kind_ == Kind::exact, options_.should_stop);
  }

  void run_scheme(const Names& scheme) {
    previous_.reset();
    noise_.reset();
    std::optional<Solution> waiting;  // for the next grid, which is its reference
    for (const Index3& cells : grids_) {
      Solution solution = solve(problem(scheme, cells));
      if (kind_ != Kind::successive) {
        add_row(scheme, std::move(solution), finer_grid_);
        continue;
      }
      if (waiting) {
        store(solution, reference_frame_);
        add_row(scheme, std::move(*waiting), solution.problem.grid);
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

  void add_row(const Names& scheme, Solution solution, const std::optional<Grid>& finer) {
    const Grid grid = solution.problem.grid;
    StudyRow row{solution.problem.scheme.describe(), grid, solution.steps, solution.seconds, {}};
    {
      const OwnedField reference =
          kind_ == Kind::exact ? std::move(*solution.exact) : coarsened(reference_frame_, solution);
      for (const int v : compared_variables()) {
        row.variables.push_back(
            {base_.output_names()[v], norms_of_difference(solution.q, reference, v, grid), {}, ""});
      }
    }
    std::vector<Regularity> regularities = regularities_of(solution, options_.scratch / "halos.h5");
    Measured now{std::move(solution), row, {grid, finer}, std::move(regularities)};
    if (previous_) find_orders(now);
    try {
      look_for_round_off(scheme, now);
      if (previous_) look_for_time_error(scheme, now);
    } catch (const Interrupted&) {
      report(now.row);
      throw;
    }
    report(now.row);
    previous_ = std::move(now);
  }

  void find_orders(Measured& now) const {
    const Refinement refinement = refinement_between(previous_->grids, now.grids);
    const bool is_same_scheme = kind_ == Kind::successive || finer_scheme_ == now.row.scheme;
    std::size_t n = 0;
    for (const int v : compared_variables()) {
      const VariableErrors& before = previous_->row.variables[n];
      VariableErrors& entry = now.row.variables[n++];
      for (std::size_t norm = 0; norm < norm_names.size(); ++norm) {
        const ObservedOrder order =
            order_of_errors(before.errors[norm], entry.errors[norm], refinement, is_same_scheme);
        entry.orders[norm] = order.value;
        entry.notes[norm] = order.note;
        if (norm == 0 && kind_ == Kind::frame &&
            (order.reference_share > 0.3 || order.note == order_notes::reference))
          entry.limit = "reference";
      }
      const Regularity& regularity = now.regularities[v];
      if (errs_at_jump(before, previous_->regularities[v], entry, regularity, refinement.ratio)) {
        for (std::size_t norm = 0; norm < 2 && refinement.ratio < 1.3; ++norm)
          withhold(entry, norm, order_notes::close_grids);
        withhold(entry, 2, order_notes::jump);
        // In 1D the same few cells make up the L2 norm.
        if (entry.errors[2] * std::sqrt(now.row.grid.cell_volume()) > 0.3 * entry.errors[1])
          withhold(entry, 1, order_notes::jump);
      } else if (const double order = entry.orders[0].value_or(0);
                 order > 1.5 && order < now.solution.problem.scheme.order - 1 &&
                 regularity.averaging_error > 0.5 * entry.errors[0]) {
        entry.limit = "cell averaging";
      }
    }
  }

  /// A variable is measured against its own rounding, and against what the rounding of the others
  /// does to it. So its units do not matter.
  void look_for_round_off(const Names& scheme, Measured& now) {
    const double steps = static_cast<double>(now.row.steps);
    const double epsilon = now.solution.problem.scheme.epsilon();
    double largest = 0;
    for (const Regularity& regularity : now.regularities)
      largest = std::max(largest, regularity.largest);
    std::size_t n = 0;
    for (const int v : compared_variables()) {
      const bool was_round_off = previous_ && previous_->row.variables[n].limit == "round-off";
      VariableErrors& entry = now.row.variables[n++];
      const Regularity& regularity = now.regularities[v];
      const double error = entry.errors[0] / domain_size(now.row.grid);
      if (error == 0) continue;
      const double order = entry.orders[0].value_or(0);
      const double walk = epsilon * (10 + 5 * std::sqrt(steps));  // at most, at random
      bool is_round_off = error <= 2 * epsilon * regularity.largest;
      // An error that falls at the scheme's order is the scheme's, however small.
      if (!is_round_off && std::abs(order - now.solution.problem.scheme.order) > 0.25 &&
          std::abs(order - now.solution.problem.scheme.time_order()) > 0.1) {
        const bool is_in_doubt = error < 100 * walk * largest || error > 0.2 * regularity.mean ||
                                 (previous_ && order < 0.5);
        // Roundings with a bias add up in proportion to the steps, and the error then stops
        // falling.
        const double bound =
            !previous_ ? 0.1 * walk : std::max(walk, order < 0.5 ? epsilon * steps : 0);
        is_round_off = error <= bound * regularity.largest ||
                       (is_in_doubt && error <= 3 * std::sqrt(steps) * noise(scheme)[v]);
      }
      if (is_round_off) entry.limit = "round-off";
      for (std::size_t norm = 0; norm < norm_names.size(); ++norm) {
        if (previous_ && (is_round_off || was_round_off))
          withhold(entry, norm, order_notes::round_off);
      }
    }
  }

  /// The mean change in each field on the coarsest grid, when the data and the step change in their
  /// last bits. It is zero if that sets off more than rounding.
  const std::vector<double>& noise(const Names& scheme) {
    if (noise_) return *noise_;
    std::vector<double> changes(base_.output_names().size());
    try {
      const Solution plain = solve_to_end(problem(scheme, grids_[0]), false, options_.should_stop);
      const double epsilon = plain.problem.scheme.epsilon();
      const Solution perturbed = solve_to_end(problem(scheme, grids_[0], 1 - 8 * epsilon), false,
                                              options_.should_stop, true);
      const Grid& grid = plain.problem.grid;
      const OwnedField zero(plain.q.layout, plain.q.block);
      bool is_rounding = false;
      for (int v = 0; v < static_cast<int>(changes.size()); ++v) {
        changes[v] = norms_of_difference(plain.q, perturbed.q, v, grid)[0] / domain_size(grid);
        const double size = norms_of_difference(plain.q, zero, v, grid)[2];
        is_rounding = is_rounding || (changes[v] > 0 && changes[v] < 4500 * epsilon * size);
      }
      if (!is_rounding) changes.assign(changes.size(), 0);
    } catch (const InputError&) {  // a state on the brink of validity tells nothing
    } catch (const NumericalError&) {
    }
    return noise_.emplace(changes);
  }

  void report(const StudyRow& row) {
    result_.rows.push_back(row);
    on_row_();
  }

  /// Where the order has fallen towards the integrator's, or the step has not shrunk with the
  /// cells, this repeats the grid before with half its step. The change measures that grid's time
  /// error, which scales to this one's.
  void look_for_time_error(const Names& scheme, Measured& now) const {
    const Scheme& used = now.solution.problem.scheme;
    const Solution& coarse = previous_->solution;
    const double shrinking = static_cast<double>(coarse.steps) / static_cast<double>(now.row.steps);
    const bool step_lags =
        shrinking * std::pow(refinement_between(previous_->grids, now.grids).ratio, 0.8) > 1;
    const auto is_suspect = [&](const VariableErrors& entry) {
      if (!entry.limit.empty() || !entry.orders[0] || entry.notes[2] == order_notes::jump)
        return false;
      const double order = *entry.orders[0];
      const bool is_near_integrator =
          used.order > used.time_order() && order > used.time_order() - 0.5;
      return order < used.order - 0.15 && (is_near_integrator || step_lags);
    };
    if (std::ranges::none_of(now.row.variables, is_suspect)) return;
    const Solution careful = solve(problem(scheme, coarse.problem.grid.cells, 0.5));
    const double scaling = std::pow(shrinking, used.time_order());
    auto entry = now.row.variables.begin();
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
  std::optional<Grid> finer_grid_;  // of that frame, unless it changes from row to row
  std::string finer_scheme_;
  std::optional<std::vector<double>> noise_;
  std::optional<Measured> previous_;
};

}  // namespace

Problem StudyOptions::read(const Catalog& catalog, const Names& all_overrides) const {
  return make_problem ? make_problem(all_overrides) : read_problem(file, catalog, all_overrides);
}

void run_study(const StudyOptions& options, const Catalog& catalog, StudyResult& result,
               const std::function<void()>& on_row) {
  try {
    Study(options, catalog, result, on_row).run();
  } catch (const Interrupted&) {  // the result says that it is not complete
  }
}

}  // namespace sharpwave
