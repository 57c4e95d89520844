// The module for those fields of [extremes] that come from [define].
#pragma once

#include "modules/cell_code.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// It writes to a field that begins with the derived fields, and stores its own after them.
inline CellModule extremes_module(const Problem& problem) {
  CellCode code(problem.grid);
  const auto derived = static_cast<int>(problem.model.derived_fields.size());
  Terms inputs =
      code.inputs(static_cast<int>(problem.material_names.size()), problem.model.num_variables());
  for (int d = 0; d < derived; ++d) inputs.push_back(code.stored(d));
  const FieldSources& formulas = problem.extremes.formulas;
  for (const FieldSource& source : formulas) {
    code.store(derived + source.component,
               inputs[0].graph->insert(source.formula.expression, inputs)[0]);
  }
  return code.finish("the kernel for [extremes]", formulas[0].formula.origin);
}

}  // namespace sharpwave
