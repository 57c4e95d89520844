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
};

class CellCode {
 public:
  explicit CellCode(const Grid& grid) : grid_(grid) {}

  Term number(double value) { return graph_.number(value); }
  Term parameter(double value) { return graph_.parameter(value); }
  /// The coordinate of the point that lies `shift` cell widths beyond the centre.
  Term position(int axis, double shift = 0);
  /// Of the cell itself, or of the one k cells along an axis.
  Term variable(int v, int axis = 0, int k = 0);
  Term material(int m, int axis = 0, int k = 0);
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
  Graph graph_;
  Names reads_{"time"};
  std::vector<int> components_;
  Terms values_;
};

}  // namespace sharpwave
