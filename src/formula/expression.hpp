// Formulas in their parsed form: a list of operations, each on the results of earlier ones.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <string_view>
#include <vector>

#include "grid/cell_data.hpp"
#include "grid/time_series.hpp"

namespace sharpwave {

/// A comparison gives 1 or 0, and any number but 0 counts as true.
enum class Op {
  number,
  parameter,  // a number from [define]; a kernel reads it at run time, so a sweep compiles once
  input,
  series,
  cell_data,  // at the position that its operands give
  external,   // likewise
  add,
  subtract,
  multiply,
  divide,
  negate,
  less,
  less_equal,
  equal,
  not_equal,
  both,
  either,
  choose,
  pow,
  atan2,
  function,
};

constexpr bool is_condition(Op op) { return op >= Op::less && op <= Op::either; }

/// The functions of one argument. Each has the same name in a formula and in a kernel.
struct Function {
  std::string_view name;
  double (*value)(double);
};
extern const std::array<Function, 16> functions;
/// The place of a function in that table, or -1.
int function_index(std::string_view name);

/// A function of position that the library's caller computes, such as one written in Python. Only
/// the host can evaluate it, and does so on the caller's thread.
struct External {
  std::function<void(int count, const double* x, const double* y, const double* z, double* result)>
      evaluate;
  std::vector<int> axes;  // on which it depends
  int batch = 1;          // the points that it should get at once
  double noise = 0;       // a smaller jump is not located; if this is infinite, none is
};
using Externals = std::map<std::string, std::shared_ptr<const External>>;

struct Node {
  Op op = Op::number;
  std::array<int, 3> operands{-1, -1, -1};
  int index = 0;     // of an input or a function
  double value = 0;  // of a number or a parameter
  std::shared_ptr<const TimeSeries> series{};
  std::shared_ptr<const CellData> cell_data{};
  std::shared_ptr<const External> external{};

  bool is_constant() const { return op == Op::number || op == Op::parameter; }
  /// Whether its value can jump where its operands do not.
  bool can_jump() const;
};

/// Applies an operation to `count` values of each operand.
void apply(const Node& node, int count, const double* a, const double* b, const double* c,
           double* result);

struct Expression {
  std::vector<Node> nodes;
  std::vector<int> outputs;

  /// For each node, whether it depends on one of the inputs that are marked.
  std::vector<bool> dependence(const std::vector<bool>& inputs) const;
  bool reads(int input) const;
  /// Whether a choice among its nodes is a < 0 ? -a : a.
  bool is_magnitude(const Node& choice) const;
  /// Whether it can make a jump or a kink.
  bool has_breaks() const;
  /// The batch that its external functions ask for, or 0 if it has none.
  int external_batch() const;
  /// One more than the largest index of an input.
  int input_count() const;
};

}  // namespace sharpwave
