// From the words of a study's command line to its problems.
#pragma once

#include "study/study.hpp"

namespace sharpwave {

/// Whether the text has the form of a grid: "200" or "200x100".
bool is_grid(const std::string& text);

/// One count stands for x, and the other axes keep their ratio to it.
Index3 parse_grid(const std::string& text, const Grid& in_file);

/// The overrides that a name such as "wave" or "van_leer" stands for.
Names scheme_overrides(const std::string& name, const Scheme& in_file);

/// The problem on another grid. A fixed step shrinks with the cells, and then by `step_factor`,
/// as the CFL number does.
Problem problem_on(const StudyOptions& options, const Catalog& catalog, const Names& scheme,
                   const Index3& cells, double step_factor);

}  // namespace sharpwave
