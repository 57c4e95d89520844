// A field in the host's memory.
#pragma once

#include <vector>

#include "kernels/grid/layout.hpp"

namespace sharpwave {

/// Borrows the values of one block of the grid. Cells are named by their indices in the whole grid.
struct HostField {
  double* values = nullptr;
  Layout layout;
  Box block{};

  double& operator()(int component, const Index3& cell) const {
    return values[layout.offset(component, local(cell))];
  }

  Index3 local(const Index3& cell) const {
    return {cell[0] - block.begin[0], cell[1] - block.begin[1], cell[2] - block.begin[2]};
  }

  /// Copies all components of a cell.
  void read(const Index3& cell, double* to) const {
    for (int c = 0; c < layout.components; ++c) to[c] = (*this)(c, cell);
  }
};

/// A field with memory of its own, which starts as zeros.
class OwnedField : public HostField {
 public:
  OwnedField(const Layout& shape, const Box& cells)
      : HostField{nullptr, shape, cells}, storage_(shape.size) {
    values = storage_.data();
  }
  OwnedField(OwnedField&&) = default;
  OwnedField& operator=(OwnedField&&) = default;

 private:
  std::vector<double> storage_;
};

/// Calls visit(cell) for the cells numbered from `begin` to `end` in a box, x running fastest.
template <class Visit>
void for_cells(const Box& box, Offset begin, Offset end, const Visit& visit) {
  if (begin >= end) return;
  Index3 cell = box.cell(begin);
  for (Offset n = begin; n < end; ++n) {
    visit(cell);
    for (int axis = 0; axis < 3 && ++cell[axis] == box.end[axis]; ++axis) {
      cell[axis] = box.begin[axis];
    }
  }
}

template <class Visit>
void for_cells(const Box& box, const Visit& visit) {
  for_cells(box, 0, box.extent().product(), visit);
}

}  // namespace sharpwave
