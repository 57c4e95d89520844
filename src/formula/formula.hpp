// A formula of a problem file.
#pragma once

#include <string>
#include <vector>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "formula/program.hpp"

namespace sharpwave {

/// A formula's inputs begin with x, y, z and t. The cell's material and state follow, if it may
/// use them. An input that it may not use has an empty name.
constexpr int time_input = 3;
constexpr int first_cell_input = 4;

/// A checked formula, with the definitions that it needs.
struct Formula {
  Origin origin;
  Names inputs;
  std::vector<bool> uses;  // for each input
  Expression expression;
  std::string text{};  // with that of its definitions, to tell whether it has changed

  int input_count() const { return static_cast<int>(inputs.size()); }

  /// For an expression that was not parsed.
  void note_uses() {
    uses.resize(inputs.size());
    for (int input = 0; input < input_count(); ++input) uses[input] = expression.reads(input);
  }
};

/// Evaluates an expression point by point. Each thread needs its own.
class Evaluator {
 public:
  explicit Evaluator(const Formula& formula)
      : program_(formula.expression, formula.input_count()) {}

  /// The inputs lie side by side.
  double& input(int index) { return *program_.input(index); }

  double operator()() {
    program_.run();
    return *program_.output(0);
  }

 private:
  Program program_;
};

}  // namespace sharpwave
