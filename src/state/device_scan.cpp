#include "state/device_scan.hpp"

#include "kernels/grid/row_pieces.hpp"
#include "kernels/launch/launch.hpp"
#include "kernels/numbers/exact_sum.hpp"

namespace sharpwave {
namespace {

struct ComponentOf {
  Field field;
  int component;

  SHARPWAVE_INLINE double operator()(const Index3& cell) const { return field(component, cell); }
};

struct RiseOf {
  Field q, material;
  double datum;

  SHARPWAVE_INLINE double operator()(const Index3& cell) const {
    return rise_of(q(0, cell), material(0, cell), datum);
  }
};

/// What a cell adds to a total, but for its volume.
struct AmountIn {
  Field q, material;
  int variable;
  int capacity;  // its component, or -1
  bool is_radial;
  double x_middle, x_spacing, first_center;  // as in Grid::position

  SHARPWAVE_INLINE double operator()(const Index3& cell) const {
    double value = q(variable, cell);
    if (capacity >= 0) value *= material(capacity, cell);
    return is_radial ? 2 * M_PI * (x_middle + (first_center + cell[0]) * x_spacing) * value : value;
  }
};

using Ends = Kokkos::MinMaxLoc<double, Offset>;

template <class Value>
struct RangeKernel {
  Value value;
  RowPieces pieces;

  SHARPWAVE_INLINE void operator()(Offset n, Ends::value_type& ends) const {
    Index3 cell = pieces.first(n);
    Offset place = cell[0] + pieces.cells[0] * (cell[1] + Offset{pieces.cells[1]} * cell[2]);
    for (const int end = cell[0] + pieces.length(cell); cell[0] < end; ++cell[0], ++place) {
      const double here = value(cell);
      if (here < ends.min_val) ends = {here, ends.max_val, place, ends.max_loc};
      if (here > ends.max_val) ends = {ends.min_val, here, ends.min_loc, place};
    }
  }
};

struct TotalKernel {
  AmountIn amount;
  RowPieces pieces;
  ExactSum sum;

  SHARPWAVE_INLINE void operator()(Offset n, std::int64_t& high, std::int64_t& middle,
                                   std::int64_t& low) const {
    Index3 cell = pieces.first(n);
    for (const int end = cell[0] + pieces.length(cell); cell[0] < end; ++cell[0])
      sum.add_to(high, middle, low, amount(cell));
  }
};

template <class Value>
Range range_over(const Layout& layout, const Value& value) {
  const RowPieces pieces{layout.cells};
  Ends::value_type ends{};
  reduce_each("sharpwave::range", pieces.count(), RangeKernel<Value>{value, pieces}, Ends(ends));
  // A field with no finite value has no such place.
  const auto cell = [&](Offset place) {
    return layout.interior().cell(place < layout.cells.product() ? place : 0);
  };
  return {{ends.min_val, ends.max_val}, cell(ends.min_loc), cell(ends.max_loc)};
}

}  // namespace

Range range_of(const Field& field, int component) {
  return range_over(field.layout, ComponentOf{field, component});
}

StateExtents state_extents(const Problem& problem, const Units& units, const Field& q,
                           const Field& material) {
  StateExtents extents;
  for (int v = 0; v < q.layout.components; ++v)
    extents.variables.push_back(of_all_ranks(range_of(q, v).extent));
  if (problem.model.may_run_dry())
    extents.rise =
        of_all_ranks(range_over(q.layout, RiseOf{q, material, units.material[0].datum}).extent);
  return extents;
}

double total_of(const Problem& problem, const Box& block, const Field& q, const Field& material,
                int variable) {
  const Grid& grid = problem.grid;
  const AmountIn amount{q,
                        material,
                        variable,
                        problem.has_capacity ? problem.capacity_component() : -1,
                        problem.model.is_radial,
                        grid.position(0, 0.5 * grid.cells[0]),
                        grid.spacing(0),
                        block.begin[0] + 0.5 - 0.5 * grid.cells[0]};
  ExactSum sum(of_all_ranks(range_over(q.layout, amount).extent).size());
  const RowPieces pieces{q.layout.cells};
  reduce_each("sharpwave::total", pieces.count(), TotalKernel{amount, pieces, sum}, sum.digits[0],
              sum.digits[1], sum.digits[2]);
  world::add_up(sum.digits.data(), sum.digits.size());
  return grid.cell_volume() * sum.value();
}

}  // namespace sharpwave
