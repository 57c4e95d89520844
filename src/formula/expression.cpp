#include "formula/expression.hpp"

#include <algorithm>
#include <cmath>

#include "formula/exponential.hpp"

namespace sharpwave {

const std::array<Function, 16> functions{{{"sqrt", ::sqrt},
                                          {"floor", ::floor},
                                          {"exp", exponential},
                                          {"expm1", ::expm1},
                                          {"log", ::log},
                                          {"log10", ::log10},
                                          {"sin", ::sin},
                                          {"cos", ::cos},
                                          {"tan", ::tan},
                                          {"asin", ::asin},
                                          {"acos", ::acos},
                                          {"atan", ::atan},
                                          {"sinh", ::sinh},
                                          {"cosh", ::cosh},
                                          {"tanh", ::tanh},
                                          {"erf", ::erf}}};

int function_index(std::string_view name) {
  for (std::size_t n = 0; n < functions.size(); ++n) {
    if (functions[n].name == name) return static_cast<int>(n);
  }
  return -1;
}

bool Node::can_jump() const {
  return is_condition(op) || op == Op::atan2 ||
         (op == Op::function && functions[index].name == "floor");
}

namespace {

void apply_to_each(const Node& node, int count, const double* a, const double* b, const double* c,
                   double* result) {
  const auto each = [=](const auto& value) {
    for (int i = 0; i < count; ++i) result[i] = value(i);
  };
  switch (node.op) {
    case Op::number:
    case Op::parameter:
      return each([value = node.value](int) { return value; });
    case Op::input:
      return;
    case Op::series:
      return each([&](int i) { return (*node.series)(a[i]); });
    case Op::cell_data:
      return each([&](int i) { return node.cell_data->at({a[i], b[i], c[i]}); });
    case Op::external:
      return node.external->evaluate(count, a, b, c, result);
    case Op::add:
      return each([=](int i) { return a[i] + b[i]; });
    case Op::subtract:
      return each([=](int i) { return a[i] - b[i]; });
    case Op::multiply:
      return each([=](int i) { return a[i] * b[i]; });
    case Op::divide:
      return each([=](int i) { return a[i] / b[i]; });
    case Op::negate:
      return each([=](int i) { return -a[i]; });
    case Op::less:
      return each([=](int i) { return a[i] < b[i] ? 1.0 : 0.0; });
    case Op::less_equal:
      return each([=](int i) { return a[i] <= b[i] ? 1.0 : 0.0; });
    case Op::equal:
      return each([=](int i) { return a[i] == b[i] ? 1.0 : 0.0; });
    case Op::not_equal:
      return each([=](int i) { return a[i] != b[i] ? 1.0 : 0.0; });
    case Op::both:
      return each([=](int i) { return (a[i] != 0 ? 1.0 : 0.0) * (b[i] != 0 ? 1.0 : 0.0); });
    case Op::either:
      return each([=](int i) { return std::abs(a[i]) + std::abs(b[i]) != 0 ? 1.0 : 0.0; });
    case Op::choose:
      return each([=](int i) {
        const double yes = b[i];  // with both read first, the loop is vectorised
        const double no = c[i];
        return a[i] != 0 ? yes : no;
      });
    case Op::pow:
      return each([=](int i) { return std::pow(a[i], b[i]); });
    case Op::atan2:
      return each([=](int i) { return std::atan2(a[i], b[i]); });
    case Op::function:
      if (node.index == 0) return each([=](int i) { return std::sqrt(a[i]); });  // in line
      if (node.index == 2) return each([=](int i) { return exponential(a[i]); });
      return each([=, f = functions[node.index].value](int i) { return f(a[i]); });
  }
}

#ifdef __x86_64__
/// The same operations, and so the same bits, on four numbers at once.
__attribute__((target("avx2"), flatten)) void apply_with_avx2(const Node& node, int count,
                                                              const double* a, const double* b,
                                                              const double* c, double* result) {
  apply_to_each(node, count, a, b, c, result);
}
#endif

}  // namespace

void apply(const Node& node, int count, const double* a, const double* b, const double* c,
           double* result) {
#ifdef __x86_64__
  if (count >= 4 && __builtin_cpu_supports("avx2") != 0)
    return apply_with_avx2(node, count, a, b, c, result);
#endif
  apply_to_each(node, count, a, b, c, result);
}

std::vector<bool> Expression::dependence(const std::vector<bool>& inputs) const {
  std::vector<bool> depends;
  for (const Node& node : nodes) {
    bool found =
        node.op == Op::input && node.index < static_cast<int>(inputs.size()) && inputs[node.index];
    for (const int operand : node.operands) found = found || (operand >= 0 && depends[operand]);
    depends.push_back(found);
  }
  return depends;
}

bool Expression::reads(int input) const {
  return std::any_of(nodes.begin(), nodes.end(),
                     [&](const Node& node) { return node.op == Op::input && node.index == input; });
}

bool Expression::is_magnitude(const Node& choice) const {
  const auto [condition, yes, no] = choice.operands;
  const Node& test = nodes[condition];
  return nodes[yes].op == Op::negate && nodes[yes].operands[0] == no && test.op == Op::less &&
         test.operands[0] == no && nodes[test.operands[1]].is_constant() &&
         nodes[test.operands[1]].value == 0;
}

bool Expression::has_breaks() const {
  return std::any_of(nodes.begin(), nodes.end(), [](const Node& node) {
    return node.can_jump() || (node.external && std::isfinite(node.external->noise));
  });
}

int Expression::external_batch() const {
  int batch = 0;
  for (const Node& node : nodes) batch = std::max(batch, node.external ? node.external->batch : 0);
  return batch;
}

int Expression::input_count() const {
  int count = 0;
  for (const Node& node : nodes) {
    if (node.op == Op::input) count = std::max(count, node.index + 1);
  }
  return count;
}

}  // namespace sharpwave
