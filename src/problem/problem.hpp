// The typed and checked description of a problem.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "kernels/boundary.hpp"
#include "problem/formula.hpp"
#include "problem/model.hpp"

namespace sharpwave {

constexpr std::uintmax_t max_problem_bytes = 1U << 20U;

enum class Sampling { average, center };

/// How to fill one component of a field.
struct FieldSource {
  int component = 0;
  Formula formula;
  Sampling sampling = Sampling::average;
};

using FieldSources = std::vector<FieldSource>;

struct Boundary {
  BoundaryKind kind = BoundaryKind::extrapolate;
  FieldSources values;  // variables, or a moving wall's velocity
  Origin origin;
};

/// Lower and upper in x, then in y and z.
using Boundaries = std::array<Boundary, max_sides>;

struct TimeControl {
  double end = 0;
  std::optional<double> fixed_step;
  Origin fixed_step_origin;
  std::optional<std::int64_t> max_steps;
};

struct Problem {
  std::string file;
  std::string title;
  Model model;
  Grid grid;
  Names material_names;  // the equation's, then "capacity" if there is one
  bool has_capacity = false;
  FieldSources material;
  FieldSources initial;
  FieldSources exact;
  Boundaries boundaries;
  Scheme scheme;
  TimeControl time;
  std::vector<double> frame_times;  // rising from 0 to time.end
  /// A problem file that gives this very problem: overrides applied, and defaults written out.
  std::string resolved;
};

/// Reads a problem from TOML text. `overrides` are "dotted.key=value"; `file` is for messages.
Problem parse_problem(const std::string& text, const Catalog& catalog, const Names& overrides = {},
                      const std::string& file = "problem");

Problem read_problem(const std::filesystem::path& file, const Catalog& catalog,
                     const Names& overrides = {});

}  // namespace sharpwave
