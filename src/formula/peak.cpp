#include "formula/peak.hpp"

#include <cmath>
#include <queue>

#include "formula/program.hpp"

namespace sharpwave {

std::array<bool, 4> inputs_read_by(const Expression& expression) {
  return {expression.reads(0), expression.reads(1), expression.reads(2), expression.reads(3)};
}

std::vector<Region> halves_of(const Region& region, const std::array<bool, 4>& is_read) {
  std::vector<Region> parts{region};
  for (int input = 0; input < 4; ++input) {
    const double middle = 0.5 * (region[input].low + region[input].high);
    for (std::size_t n = 0, count = parts.size(); n < count && is_read[input]; ++n) {
      parts.push_back(parts[n]);
      parts[n][input].high = parts.back()[input].low = middle;
    }
  }
  return parts;
}

/// Branch and bound: the part that may hold the largest value is cut first.
Peak peak_of(const Expression& expression, const Region& region) {
  constexpr int shallow = 30;
  constexpr int deepest = 45;
  struct Part {
    Span bounds;
    int depth;
    Region region;
    bool operator<(const Part& other) const {
      return std::pair(bounds.size(), depth) < std::pair(other.bounds.size(), other.depth);
    }
  };
  Enclosure enclosure(expression);
  Program program(expression, 4);
  const std::array<bool, 4> is_read = inputs_read_by(expression);
  std::priority_queue<Part> parts;
  Peak peak;
  double shallow_size = 0;
  const auto visit = [&](const Region& part, int depth) {
    for (int n = 0; n < 4; ++n) *program.input(n) = 0.5 * (part[n].low + part[n].high);
    program.run();
    if (const double size = std::abs(*program.output(0)); std::isfinite(size))
      peak.size = std::max(peak.size, size);
    if (depth <= shallow) shallow_size = std::max(shallow_size, std::abs(*program.output(0)));
    parts.push({enclosure(part.data()), depth, part});
  };

  visit(region, 0);
  bool is_unbounded = false;
  for (int cuts = 0; cuts < 400 && !parts.empty() && parts.top().bounds.size() > 2 * peak.size;
       ++cuts) {
    const Part top = parts.top();
    parts.pop();
    if (top.depth < deepest) {
      for (const Region& half : halves_of(top.region, is_read)) visit(half, top.depth + 1);
    } else {
      is_unbounded = is_unbounded || std::isinf(top.bounds.size());
      peak.highest = std::max(peak.highest, top.bounds.high);
    }
  }
  for (; !parts.empty(); parts.pop())
    peak.highest = std::max(peak.highest, parts.top().bounds.high);
  // The bounds of sin(x) / x are infinite too, but its values do not grow.
  peak.has_pole = is_unbounded && !(peak.size < 30 * shallow_size);
  return peak;
}

}  // namespace sharpwave
