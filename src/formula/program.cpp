#include "formula/program.hpp"

namespace sharpwave {

Program::Program(const Expression& expression, int inputs, int width)
    : width_(width), reads_(inputs) {
  const auto count = static_cast<int>(expression.nodes.size());
  const std::vector<bool> varies = expression.dependence(std::vector<bool>(inputs, true));
  std::vector<int> last_use(count);
  for (int id = 0; id < count; ++id) {
    for (const int operand : expression.nodes[id].operands) {
      if (operand >= 0) last_use[operand] = id;
    }
  }
  for (const int output : expression.outputs) last_use[output] = count;

  // A row is used again once its value is no longer needed, so that all stay in the cache.
  std::vector<int> row_of(count);
  std::vector<int> free_rows;
  std::vector<Instruction> constants;
  int rows = std::max(inputs, 1);
  for (int id = 0; id < count; ++id) {
    Node node = expression.nodes[id];
    if (node.op == Op::input) {
      reads_.at(node.index) = true;
      row_of[id] = node.index;
      continue;
    }
    const bool reuses = varies[id] && !free_rows.empty();
    row_of[id] = reuses ? free_rows.back() : rows++;
    if (reuses) free_rows.pop_back();
    for (int& operand : node.operands) {
      if (operand >= 0 && last_use[operand] == id && varies[operand] && row_of[operand] >= inputs) {
        free_rows.push_back(row_of[operand]);
        last_use[operand] = -1;
      }
      operand = operand < 0 ? 0 : row_of[operand];
    }
    (varies[id] ? instructions_ : constants).push_back({node, row_of[id]});
  }
  for (const int output : expression.outputs) outputs_.push_back(row_of[output]);

  rows_.resize(static_cast<std::size_t>(rows) * width);
  instructions_.swap(constants);
  run(width);
  instructions_.swap(constants);
}

void Program::run(int count) {
  for (const auto& [node, result] : instructions_) {
    apply(node, count, row(node.operands[0]), row(node.operands[1]), row(node.operands[2]),
          row(result));
  }
}

}  // namespace sharpwave
