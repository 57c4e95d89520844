// Writes the module for formulas that the device evaluates in every cell and at every stage.
#pragma once

#include "base/text.hpp"
#include "compile/compiler.hpp"
#include "formula/graph.hpp"
#include "grid/grid.hpp"

namespace sharpwave {

/// For kernels/launch/formula_kernel.hpp.
struct CellModule {
  ModuleSource source;
  Expression numbers;  // what the host gives it; the only input is the time
  std::vector<std::shared_ptr<const CellData>> data;
  bool reads_neighbours = false;
};

class CellCode {
 public:
  explicit CellCode(const Grid& grid, int coefficients = 0)
      : grid_(grid), coefficients_(coefficients) {}

  Term number(double value) { return graph_.number(value); }
  Term parameter(double value) { return graph_.parameter(value); }
  /// The coordinate of the point that lies `shift` cell widths beyond the centre.
  Term position(int axis, double shift = 0);
  Term variable(int v);
  Term material(int m);
  /// The limited slope of one of those, for each cell width.
  Term slope(bool is_material, int component, int axis);
  /// A coefficient of [source]: see FormulaCell.
  Term coefficient(int n, int moment = 0);
  /// What the field that is written holds already.
  Term stored(int component) {
    return read("load<Real>(cell.job.to.at(" + std::to_string(component) + ", cell.cell))");
  }
  /// A member of SourceScales.
  Term scale(const std::string& member) { return read("Real(cell.job.scales." + member + ")"); }
  /// The inputs of a formula: the centre, the time, and so many materials and variables.
  Terms inputs(int materials, int variables);

  void store(int component, Term value);
  /// With a rate, if that is given.
  CellModule finish(const std::string& label, const Origin& origin, Term rate = {});

 private:
  Term read(const std::string& code);
  Expression with_data_as_inputs(const Expression& expression, CellModule& module);

  const Grid& grid_;
  int coefficients_;
  Graph graph_;
  Names reads_{"time"};
  std::vector<int> components_;
  Terms values_;
};

}  // namespace sharpwave
