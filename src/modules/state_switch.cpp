#include "modules/state_switch.hpp"

namespace sharpwave {
namespace {

/// For each node, whether it is the condition of a minimum, a maximum or a magnitude.
std::vector<bool> kinks_of(const Expression& expression) {
  const std::vector<Node>& nodes = expression.nodes;
  std::vector<bool> is_kink(nodes.size());
  for (const Node& node : nodes) {
    if (node.op != Op::choose) continue;
    const auto [condition, yes, no] = node.operands;
    const std::array<int, 3>& compared = nodes[condition].operands;
    is_kink[condition] = expression.is_magnitude(node) ||
                         std::minmax(yes, no) == std::minmax(compared[0], compared[1]);
  }
  return is_kink;
}

}  // namespace

Term share_before_switch(const Expression& expression, const std::vector<bool>& is_variable,
                         const Terms& now, const Terms& ahead) {
  Graph& graph = *now[0].graph;
  const std::vector<bool> of_state = expression.dependence(is_variable);
  const std::vector<bool> is_kink = kinks_of(expression);
  const Terms before = graph.insert_nodes(expression, now);
  const Terms after = graph.insert_nodes(expression, ahead);
  Term share = graph.number(1);
  for (std::size_t n = 0; n < before.size(); ++n) {
    const Node& node = expression.nodes[n];
    if (!of_state[n] || is_kink[n] || (node.op != Op::less && node.op != Op::less_equal)) continue;
    const Term a = before[node.operands[0]];
    const Term b = before[node.operands[1]];
    const Term change = (after[node.operands[0]] - after[node.operands[1]]) - (a - b);
    // A state that stopped just short of the switch would keep the steps short.
    const Term way = magnitude(a - b) + 1e-6 * larger(magnitude(a), magnitude(b));
    share = choose(graph.operation(Op::not_equal, before[n], after[n]),
                   smaller(share, finite_or(way / magnitude(change), share)), share);
  }
  return share;
}

}  // namespace sharpwave
