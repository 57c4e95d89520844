// The part of [average] that needs the equation. The mean over a cell of a derived field, or of its
// square, is not that of the cell's mean state, and this kernel adds the difference.
#pragma once

#include "kernels/grid/row_pieces.hpp"
#include "kernels/grid/subcell.hpp"
#include "kernels/riemann/line.hpp"

namespace sharpwave {

/// The subcell::Reach of each cell along each axis, up to three cells, in a byte.
struct Reaches {
  Borrowed<const unsigned char> codes;
  Index3 cells;

  static constexpr unsigned char code_of(const subcell::Reach& reach) {
    return static_cast<unsigned char>(3 - reach.below + 4 * (3 - reach.above));
  }
  static SHARPWAVE_INLINE subcell::Reach reach_of(int code) { return {3 - code % 4, 3 - code / 4}; }
  /// Whether two cells on each side are within reach.
  static SHARPWAVE_INLINE bool is_central(int code) { return (code & 0b1010) == 0; }

  SHARPWAVE_INLINE Offset index(int axis, const Index3& cell) const {
    return ((Offset{axis} * cells[2] + cell[2]) * cells[1] + cell[1]) * cells[0] + cell[0];
  }
};

/// One component of a field, along an axis.
struct Strided {
  Entry own;
  Offset stride;

  SHARPWAVE_INLINE double operator()(int k) const { return own[k * stride]; }
};

struct Averaging {
  Field q, material;  // with their ghost cells
  Reaches reaches;
  /// Components `first` + 2n and `first` + 2n + 1 belong to the n-th chosen field and its square.
  Field sums;
  int first;
  unsigned chosen;  // bit d is set if derived field d is chosen
  bool material_varies;
  double weight;
  double dry_depth;  // if the first variable may run dry
};

/// Three-point Gauss quadrature along each axis in turn, over a parabola for each variable and
/// material. An axis along which the state is rough adds nothing.
template <class Eq>
struct AverageKernel {
  static constexpr int variables = num_variables<Eq>;
  static constexpr int materials = num_materials<Eq>;
  using Fields = Vec<double, num_derived<Eq>>;
  Eq equation;
  Averaging job;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    [[maybe_unused]] const FlushSubnormals flush{};
    const RowPieces pieces{job.q.layout.cells};
    Index3 cell = pieces.first(n);
    for (const int end = cell[0] + pieces.length(cell); cell[0] < end; ++cell[0]) add_cell(cell);
  }

 private:
  SHARPWAVE_KERNEL void add_cell(const Index3& cell) const {
    if (Eq::CellRules::may_run_dry && job.q(0, cell) <= job.dry_depth) return;
    auto plain = equation.derived(read_state<Eq>(job.q, job.material, cell));
    Fields shift{};
    Fields variance{};
    SHARPWAVE_DO_NOT_UNROLL
    for (int axis = 0; axis < Eq::dimension; ++axis) add_axis(cell, axis, plain, shift, variance);
    int component = job.first;
    SHARPWAVE_UNROLL
    for (int d = 0; d < num_derived<Eq>; ++d) {
      if ((job.chosen >> d & 1U) == 0) continue;
      *job.sums.at(component++, cell) += job.weight * shift[d];
      *job.sums.at(component++, cell) +=
          job.weight * ((2 * plain[d] + shift[d]) * shift[d] + variance[d]);
    }
  }

  /// Along an axis, the m-th of the quantities whose means the cells' material holds.
  struct MeanQuantity {
    const Field& material;
    Index3 cell;
    int axis, m;

    SHARPWAVE_INLINE double operator()(int k) const {
      Vec<double, materials> means{};
      SHARPWAVE_UNROLL
      for (int n = 0; n != materials; ++n)
        means[n] = material(n, cell)[k * material.layout.stride(axis)];
      Eq::MaterialRules::to_means(means.entries);
      return means[m];
    }
  };

  template <class Line>
  static SHARPWAVE_OUTLINE subcell::Five near_end(Line line, int code) {
    return subcell::five_of(line, Reaches::reach_of(code));
  }

  template <class Line>
  static SHARPWAVE_INLINE subcell::Five gather(const Line& line, int code) {
    if (SHARPWAVE_RARELY(!Reaches::is_central(code))) return near_end(line, code);
    return {line(-2), line(-1), line(0), line(1), line(2)};
  }

  /// Fits the variables' parabolas, and tells whether the state is smooth.
  SHARPWAVE_INLINE bool fit_state(const Index3& cell, int axis, int code,
                                  Vec<subcell::Parabola, variables>& parabolas) const {
    constexpr int vector = Eq::vector_variable;
    subcell::Roughness of_vector;
    bool is_smooth = true;
    SHARPWAVE_UNROLL
    for (int v = 0; v < variables; ++v) {
      auto five = gather(Strided{job.q(v, cell), job.q.layout.stride(axis)}, code);
      parabolas[v] = subcell::parabola_of(five);
      subcell::Roughness own;
      if (vector >= 0 && v >= vector && v < vector + Eq::dimension) {
        of_vector.add(five);
      } else {
        own.add(five);
      }
      const bool runs_dry = v == 0 && Eq::CellRules::may_run_dry &&
                            five.lowest() <= subcell::dry_ratio * five.highest();
      is_smooth = is_smooth && !own.is_rough() && !runs_dry;
    }
    return is_smooth && !of_vector.is_rough();
  }

  SHARPWAVE_INLINE void add_axis(const Index3& cell, int axis, const Fields& plain, Fields& shift,
                                 Fields& variance) const {
    const int code = job.reaches.codes(job.reaches.index(axis, cell));
    Vec<subcell::Parabola, variables> of_state;
    if (!fit_state(cell, axis, code, of_state)) return;
    Vec<subcell::Parabola, materials> of_material{};
    SHARPWAVE_UNROLL
    for (int m = 0; m != materials; ++m) {
      if (job.material_varies)
        of_material[m] =
            subcell::parabola_of(gather(MeanQuantity{job.material, cell, axis, m}, code));
    }

    auto state = read_state<Eq>(job.q, job.material, cell);
    Fields mean{};
    Fields mean_square{};
    SHARPWAVE_DO_NOT_UNROLL
    for (int point = -1; point <= 1; ++point) {
      const double s = point * 0.3872983346207417;  // √(3/20)
      SHARPWAVE_UNROLL
      for (int v = 0; v < variables; ++v) state.q[v] = of_state[v].at(s);
      if (job.material_varies) {
        SHARPWAVE_UNROLL
        for (int m = 0; m != materials; ++m) state.material[m] = of_material[m].at(s);
        if (!Eq::MaterialRules::from_means(state.material.entries)) return;
      }
      if (!is_valid(equation, state)) return;
      auto excess = equation.derived(state) - plain;
      const double share = point == 0 ? 8.0 / 18 : 5.0 / 18;
      SHARPWAVE_UNROLL
      for (int d = 0; d < num_derived<Eq>; ++d) {
        if (!is_finite(excess[d])) return;
        mean[d] += share * excess[d];
        mean_square[d] += share * square(excess[d]);
      }
    }
    SHARPWAVE_UNROLL
    for (int d = 0; d < num_derived<Eq>; ++d) {
      shift[d] += mean[d];
      variance[d] += mean_square[d] - square(mean[d]);
    }
  }
};

}  // namespace sharpwave
