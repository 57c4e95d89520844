// Bounds for an expression while its inputs run over intervals: interval arithmetic.
// They may be far too wide, but close in as the interval shrinks. Rounding is ignored.
#pragma once

#include <algorithm>
#include <vector>

#include "formula/expression.hpp"

namespace sharpwave {

struct Span {
  double low, high;

  double width() const { return high - low; }
  double size() const { return std::max(-low, high); }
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

  /// How much could lie unseen between a few samples of the spans that were last given. It is the
  /// most that the argument of a function changes, in e-folds or radians, and infinite at a switch.
  double roughness() const;

 private:
  Span of_node(const Node& node) const;
  Span of_choice(const Node& node) const;

  Expression expression_;
  std::vector<Span> spans_;
};

}  // namespace sharpwave
