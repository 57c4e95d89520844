#include "study/study_plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

namespace sharpwave {

bool is_grid(const std::string& text) {
  return text.size() < 40 && !match(text, " *[1-9][0-9]{0,8}([xX][1-9][0-9]{0,8})* *").empty();
}

Index3 parse_grid(const std::string& text, const Grid& in_file) {
  const Names counts = split_at(lower_case(text), 'x');
  if (!is_grid(text) || (counts.size() != 1 && std::ssize(counts) != in_file.dimension)) {
    throw InputError(fmt::format(
        "'{}' is not a {}D grid; expected a cell count such as 200, or one per axis as in 200x100",
        text, in_file.dimension));
  }
  Index3 cells{std::stoi(counts[0]), 1, 1};
  for (int axis = 1; axis < in_file.dimension; ++axis) {
    const Offset scaled = Offset{cells[0]} * in_file.cells[axis];
    if (counts.size() == 1 &&
        (scaled % in_file.cells[0] != 0 || scaled / in_file.cells[0] > 1'000'000'000)) {
      throw InputError(fmt::format(
          "{} cells in x cannot keep the proportions of {}; give each axis, as in 200x100", text,
          in_file.describe()));
    }
    cells[axis] =
        counts.size() == 1 ? static_cast<int>(scaled / in_file.cells[0]) : std::stoi(counts[axis]);
  }
  return cells;
}

Names scheme_overrides(const std::string& name, const Scheme& in_file) {
  // Each word, with the method that it belongs to and the key that it sets.
  std::map<std::string, std::pair<Method, std::string>> words{
      {"classic", {Method::classic, "method=classic"}},
      {"multidimensional", {Method::weno, "multidimensional=true"}},
      {"smooth_bed", {Method::weno, "smooth_bed=true"}}};
  for (const auto& word : limiter_names) words[word] = {Method::classic, "limiter=" + word};
  for (const auto& word : reconstruction_names)
    words[word] = {Method::weno, "reconstruction=" + word};
  for (const auto& word : weight_names) words[word] = {Method::weno, "weights=" + word};
  for (const auto& word : integrator_names) words[word] = {Method::weno, "integrator=" + word};
  for (const std::string order : {"5", "7", "9"})
    words["weno" + order] = {Method::weno, "order=" + order};
  for (const auto& word : precision_names) words[word] = {in_file.method, "precision=" + word};

  Names overrides;
  Names chosen = split_at(lower_case(name), '+');
  for (std::string& word : chosen) word = std::string(trim(word));
  // A precision goes with either method, so the other words settle which it is.
  std::stable_partition(chosen.begin(), chosen.end(), [](const std::string& word) {
    return index_of(precision_names, word) < 0;
  });
  for (const std::string& word : chosen) {
    if (!words.contains(word)) {
      Names known;
      for (const auto& entry : words) known.push_back(entry.first);
      throw InputError(
          fmt::format("--schemes: unknown scheme '{}'; {}", word, suggest(word, known)));
    }
    const auto& [method, key] = words.at(word);
    // The other method's keys, its CFL number among them, mean nothing to this one.
    if (overrides.empty() && method != in_file.method) {
      overrides.push_back(fmt::format("scheme={{method='{}', precision='{}'}}",
                                      name_of(method, method_names),
                                      name_of(in_file.precision, precision_names)));
    }
    overrides.push_back("scheme." + key);
  }
  return overrides;
}

Problem problem_on(const StudyOptions& options, const Catalog& catalog, const Names& scheme,
                   const Index3& cells, double step_factor) {
  Names overrides = options.overrides;
  overrides.insert(overrides.end(), scheme.begin(), scheme.end());
  const Grid in_file = options.read(catalog, overrides).grid;
  overrides.push_back(fmt::format(
      "grid.cells=[{}]", fmt::join(cells.entries, cells.entries + in_file.dimension, ",")));
  Problem problem = options.read(catalog, overrides);

  double coarsening = HUGE_VAL;
  for (int axis = 0; axis < in_file.dimension; ++axis) {
    coarsening = std::min(coarsening, problem.grid.spacing(axis) / in_file.spacing(axis));
  }
  if (problem.time.fixed_step) *problem.time.fixed_step *= coarsening * step_factor;
  problem.time.forcing_share = coarsening;
  problem.scheme.cfl *= step_factor;
  problem.average = {};
  problem.extremes = {};
  return problem;
}

}  // namespace sharpwave
