// Bounds for an expression while one of its inputs runs over an interval: interval arithmetic.
// They may be far too wide, but close in as the interval shrinks. Rounding is ignored.
#pragma once

#include <algorithm>
#include <vector>

#include "formula/expression.hpp"

namespace sharpwave {

struct Span {
  double low, high;

  double width() const { return high - low; }
  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

class Enclosure {
 public:
  explicit Enclosure(Expression expression)
      : expression_(std::move(expression)), spans_(expression_.nodes.size()) {}

  /// Of the first output. There is a span for each input.
  Span operator()(const Span* inputs);

 private:
  Span of_node(const Node& node) const;
  Span of_choice(const Node& node) const;

  Expression expression_;
  std::vector<Span> spans_;
};

}  // namespace sharpwave
