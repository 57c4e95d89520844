// A convergence study: one problem on a list of grids.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/files.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

struct StudyOptions {
  Path file;
  Names overrides;
  Names grids;  // "200", or "200x100"
  std::string
      reference;  // exact, successive, a grid, or a frame; if empty, exact where there is one
  Names schemes;  // such as "wave" or "van_leer"; if empty, the file's
  bool shrink_step = false;
  Path scratch;  // a folder for the reference solutions, which all ranks can reach
  std::function<bool()> should_stop;
  /// If set, this takes the place of reading `file` with some overrides.
  std::function<Problem(const Names& overrides)> make_problem{};

  Problem read(const Catalog& catalog, const Names& all_overrides) const;
};

constexpr std::array<const char*, 3> norm_names{"L1", "L2", "max"};

struct VariableErrors {
  std::string variable;
  std::array<double, 3> errors;
  std::array<std::optional<double>, 3> orders;  // against the row before
  /// "round-off", "time error", "reference" or "cell averaging", if that is setting in.
  std::string limit;
  std::array<std::string, 3> notes{};  // on each order: see orders.hpp
};

struct StudyRow {
  std::string scheme;
  Grid grid;
  std::int64_t steps = 0;
  double seconds = 0;  // of stepping
  std::vector<VariableErrors> variables;
};

struct StudyResult {
  std::string title;
  std::string reference;
  double time = 0;
  std::vector<StudyRow> rows;
  bool complete = false;
};

/// Adds to `result` as it goes, and calls `on_row` after each row, so that neither a stop nor an
/// error loses what was finished.
void run_study(const StudyOptions& options, const Catalog& catalog, StudyResult& result,
               const std::function<void()>& on_row);

}  // namespace sharpwave
