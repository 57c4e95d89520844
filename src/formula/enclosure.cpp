#include "formula/enclosure.hpp"

#include <cmath>

namespace sharpwave {
namespace {

constexpr Span everything{-HUGE_VAL, HUGE_VAL};

Span span_of(double a, double b) { return {std::min(a, b), std::max(a, b)}; }
Span hull(const Span& a, const Span& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}
bool holds_zero(const Span& a) { return a.low <= 0 && a.high >= 0; }
bool is_zero(const Span& a) { return a.low == 0 && a.high == 0; }
Span truth(bool is_certain, bool is_possible) {
  return {is_certain ? 1.0 : 0.0, is_possible ? 1.0 : 0.0};
}

Span size_of(const Span& a) {
  const Span ends = span_of(std::abs(a.low), std::abs(a.high));
  return {holds_zero(a) ? 0 : ends.low, ends.high};
}

/// For a function that is monotone in each argument.
template <class Function>
Span at_corners(const Span& a, const Span& b, const Function& f) {
  return hull(span_of(f(a.low, b.low), f(a.low, b.high)),
              span_of(f(a.high, b.low), f(a.high, b.high)));
}

Span product(const Span& a, const Span& b) {
  return at_corners(a, b, [](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; });
}

Span power_of(Span base, const Span& exponent) {
  const bool is_whole = exponent.width() == 0 && exponent.low == std::round(exponent.low);
  if (is_whole && std::fmod(exponent.low, 2) == 0) base = size_of(base);
  if (!is_whole) base.low = std::max(base.low, 0.0);
  if (base.low < 0 && base.high >= 0 && exponent.low < 0) return everything;
  return at_corners(base, exponent, [](double x, double y) { return std::pow(x, y); });
}

/// Whether it holds phase + n period.
bool passes(const Span& a, double phase, double period) {
  return phase + period * std::ceil((a.low - phase) / period) <= a.high;
}

Span function_of(const Function& function, Span a) {
  const std::string_view name = function.name;
  if (name == "cosh") a = size_of(a);
  if (name == "sqrt" || name == "log" || name == "log10") a.low = std::max(a.low, 0.0);
  if (name == "asin" || name == "acos") a = {std::max(a.low, -1.0), std::min(a.high, 1.0)};
  if (name == "tan" && passes(a, M_PI / 2, M_PI)) return everything;
  Span ends = span_of(function.value(a.low), function.value(a.high));
  if (name == "sin" || name == "cos") {
    const double crest = name == "sin" ? M_PI / 2 : 0;
    if (passes(a, crest, 2 * M_PI)) ends.high = 1;
    if (passes(a, crest + M_PI, 2 * M_PI)) ends.low = -1;
  }
  return ends;
}

}  // namespace

Span Enclosure::of_choice(const Node& node) const {
  const auto [test, yes, no] = node.operands;
  if (!holds_zero(spans_[test])) return spans_[yes];
  if (is_zero(spans_[test])) return spans_[no];
  const Span& a = spans_[yes];
  const Span& b = spans_[no];
  // max, min and abs are choices too, and take only one end of each branch.
  if (const Node& condition = expression_.nodes[test]; condition.op == Op::less) {
    const int left = condition.operands[0];
    const int right = condition.operands[1];
    if (left == no && right == yes) return {std::max(a.low, b.low), std::max(a.high, b.high)};
    if (left == yes && right == no) return {std::min(a.low, b.low), std::min(a.high, b.high)};
    const Node& branch = expression_.nodes[yes];
    if (left == no && is_zero(spans_[right]) && branch.op == Op::negate && branch.operands[0] == no)
      return size_of(b);
  }
  return hull(a, b);
}

Span Enclosure::of_node(const Node& node) const {
  const auto operand = [&](int n) {
    return node.operands[n] < 0 ? Span{} : spans_[node.operands[n]];
  };
  const Span a = operand(0);
  const Span b = operand(1);
  if (const Span c = operand(2); a.low == a.high && b.low == b.high && c.low == c.high) {
    double value = 0;
    apply(node, 1, &a.low, &b.low, &c.low, &value);
    return {value, value};
  }
  const bool overlap = a.low <= b.high && b.low <= a.high;
  switch (node.op) {
    case Op::series: {
      const auto [low, high] = node.series->extremes(a.low, a.high);
      return {low, high};
    }
    case Op::add:
      return {a.low + b.low, a.high + b.high};
    case Op::subtract:
      return {a.low - b.high, a.high - b.low};
    case Op::multiply:
      return node.operands[0] == node.operands[1] ? product(size_of(a), size_of(a)) : product(a, b);
    case Op::divide:
      return holds_zero(b) ? everything
                           : at_corners(a, b, [](double x, double y) { return x / y; });
    case Op::negate:
      return {-a.high, -a.low};
    case Op::less:
      return truth(a.high < b.low, a.low < b.high);
    case Op::less_equal:
      return truth(a.high <= b.low, a.low <= b.high);
    case Op::equal:
      return truth(false, overlap);
    case Op::not_equal:
      return truth(!overlap, true);
    case Op::both:
      return truth(!holds_zero(a) && !holds_zero(b), !is_zero(a) && !is_zero(b));
    case Op::either:
      return truth(!holds_zero(a) || !holds_zero(b), !is_zero(a) || !is_zero(b));
    case Op::choose:
      return of_choice(node);
    case Op::pow:
      return power_of(a, b);
    case Op::atan2:
      if (holds_zero(a) && b.low <= 0) return {-M_PI, M_PI};
      return at_corners(a, b, [](double y, double x) { return std::atan2(y, x); });
    case Op::function:
      return function_of(functions[node.index], a);
    default:
      return everything;
  }
}

double Enclosure::roughness() const {
  // A root, a logarithm or a reciprocal is as hard to integrate at a ratio of 2 as exp over 4.
  const auto of_ratio = [](const Span& a) {
    if (a.width() == 0) return 0.0;
    return holds_zero(a) ? HUGE_VAL : 4 * a.width() / size_of(a).low;
  };
  double most = 0;
  for (std::size_t n = 0; n < spans_.size(); ++n) {
    const Node& node = expression_.nodes[n];
    if (spans_[n].width() == 0) continue;
    if (node.can_jump() && (node.op != Op::atan2 || spans_[n].width() > 1)) return HUGE_VAL;
    if (node.op == Op::divide) most = std::max(most, of_ratio(spans_[node.operands[1]]));
    if (node.op == Op::pow) most = std::max(most, of_ratio(spans_[n]));
    if (node.op != Op::function) continue;
    const std::string_view name = functions[node.index].name;
    const Span& argument = spans_[node.operands[0]];
    const bool is_singular_at_zero = name == "sqrt" || name.starts_with("log");
    most = std::max(most, is_singular_at_zero ? of_ratio(argument) : argument.width());
  }
  return most;
}

Span Enclosure::operator()(const Span* inputs) {
  for (std::size_t n = 0; n < spans_.size(); ++n) {
    const Node& node = expression_.nodes[n];
    const Span span = node.op == Op::input ? inputs[node.index] : of_node(node);
    spans_[n] = span.low <= span.high ? span : everything;
  }
  return spans_[expression_.outputs[0]];
}

}  // namespace sharpwave
