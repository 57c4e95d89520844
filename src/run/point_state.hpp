// The material, variables and derived fields at a point, from the cells around it.
#pragma once

#include <vector>

#include "problem/problem.hpp"
#include "run/point_rule.hpp"

namespace sharpwave {

/// A point, and the cells from which it takes its values.
struct Stencil {
  Point offset;
  PointRule rule;
  std::vector<std::size_t> cells;  // for the rule's box, their places in a sample

  std::size_t own_cell() const { return cells[place_in(rule.box(), {0, 0, 0})]; }
};

/// The variables and the material of some cells at one time: by cell, then by component.
struct CellSample {
  const double* q;
  const double* material;
};

class PointState {
 public:
  /// `problem` must outlive this object.
  explicit PointState(const Problem& problem);

  /// Writes the material, the variables and the derived fields, one after another.
  void evaluate(const Stencil& stencil, const CellSample& sample, double* values);

 private:
  Stencil wet_part(const Stencil& stencil) const;
  void reconstruct(const Stencil& stencil, double* values);
  void reconstruct_bed(const Stencil& stencil, bool is_at_edge, double* material, double* q);
  bool is_rough(const Stencil& stencil);
  void derive_at_jump(const Stencil& stencil, double* derived);

  const double* q_of(std::size_t cell) const { return sample_.q + cell * variables_; }
  const double* material_of(std::size_t cell) const { return sample_.material + cell * materials_; }
  /// value(cell) for the stencil's cells, valid until the next call.
  template <class Value>
  std::vector<double>& listed(const Stencil& stencil, Value value);

  const Problem& problem_;
  const Model& model_;
  int variables_, materials_;
  CellSample sample_{};
  std::vector<double> list_, of_cell_;
};

}  // namespace sharpwave
