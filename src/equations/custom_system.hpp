// The formulas of a `custom` equation, q_t + f(q)_x + A(q) q_x = 0.
#pragma once

#include "formula/graph.hpp"
#include "problem/model.hpp"

namespace sharpwave {

/// The inputs of every expression are the variables and then the material. Variables, rows and
/// columns are rotated to the axis, as the kernels have them.
struct CustomSystem {
  struct Direction {
    Expression flux;
    Expression matrix;  // row by row
    Expression speeds;
    Expression admissible;  // 1 or 0
    Origin speeds_origin;
  };

  int variables = 0;
  int materials = 0;
  int vector = -1;
  std::vector<Direction> directions;
  bool has_matrix = false;
  Origin origin;

  int inputs() const { return variables + materials; }
};

/// The system as a struct for kernels/equations/custom.hpp.
EquationCode custom_code(const CustomSystem& system);

/// Whether the system keeps its form when an axis is reversed, and with it the variables whose bits
/// are set in `odd`.
bool has_mirror_image(const CustomSystem& system, int axis, unsigned odd);

/// Gives a model the functions with which the host checks a state.
void add_host_checks(Model& model, const CustomSystem& system);

}  // namespace sharpwave
