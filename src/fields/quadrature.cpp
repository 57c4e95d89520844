#include "fields/quadrature.hpp"

#include <algorithm>
#include <cmath>

#include "formula/calculus.hpp"

namespace sharpwave {

const std::array<double, 5> to_upper_end = [] {
  std::array<double, 5> weights{1, 1, 1, 1, 1};
  for (int n = 0; n < 5; ++n) {
    for (int m = 0; m < 5; ++m) {
      if (m != n) weights[n] *= (0.5 - gauss_nodes[m]) / (gauss_nodes[n] - gauss_nodes[m]);
    }
  }
  return weights;
}();

namespace {

using Values = std::vector<double>;

/// What a line may spend. The costs of the axes multiply, so each gets less where there are more.
struct Effort {
  int bisections;  // to locate one jump
  int depth;       // of the splitting
  int splits;      // in all
  bool resolves_kinks;
  bool gives_up;  // on noise, and takes the plain rule
};
constexpr std::array<Effort, 3> effort_by_axes{
    {{48, 48, 200, true, false}, {24, 4, 15, true, true}, {9, 2, 3, false, true}}};

using Stencil = std::array<double, 7>;  // at the lower end, the nodes, and the upper end

/// Whether the nodes foretell both ends, or what they miss is below the round-off of `largest`.
bool is_resolved(const Stencil& v, double width, double largest) {
  double lower = v[0] - v[3];
  double upper = v[6] - v[3];
  for (int n = 0; n < 5; ++n) {
    lower -= to_upper_end[n] * (v[5 - n] - v[3]);
    upper -= to_upper_end[n] * (v[1 + n] - v[3]);
  }
  const auto [least, most] = std::minmax_element(v.begin(), v.end());
  const double miss = std::max(std::abs(lower), std::abs(upper));
  return !(miss > smooth_miss * (*most - *least) && miss * width > 1e-14 * largest);
}

/// As a formula does that draws a random number at every point. A few layers do not.
bool zigzags(const Stencil& v) {
  int turns = 0;
  for (int n = 1; n < 6; ++n) turns += (v[n] > v[n - 1]) != (v[n + 1] > v[n]) ? 1 : 0;
  return turns >= 3 && std::adjacent_find(v.begin(), v.end()) == v.end();
}

/// The means of a function along parallel lines, each from -1/2 to 1/2 of a width about its centre.
struct PiecewiseLines {
  const SiteFunction& f;
  const Sites& centers;
  int axis;
  double width;
  const Effort& effort;
  std::vector<bool>& is_noise;  // for each cell
  Values largest = Values(centers.size());
  std::vector<int> splits_left = std::vector<int>(centers.size(), effort.splits);

  struct Probe {
    std::size_t line;
    double at;
    double value = 0;
  };
  using Probes = std::vector<Probe>;

  /// Where a piece is cut in two: between `below` and `above`, or else in its middle.
  struct Cut {
    std::size_t piece;
    Stencil v;
    int k;  // the steepest interval of the stencil starts here
    Probe middle, below, above;
    bool is_jump = true;
  };

  Values means() {
    Probes ends;
    for (std::size_t line = 0; line < centers.size(); ++line)
      ends.insert(ends.end(), {{line, -0.5}, {line, 0.5}});
    evaluate(ends);
    return means(ends, effort.depth);
  }

  void evaluate(Probes& probes) {
    if (probes.empty()) return;
    Sites sites(probes.size());
    for (std::size_t n = 0; n < probes.size(); ++n) {
      sites[n] = centers[probes[n].line];
      sites[n].at[axis] += std::clamp(probes[n].at, -probe_limit, probe_limit) * width;
    }
    const Values values = f(sites);
    for (std::size_t n = 0; n < probes.size(); ++n) {
      probes[n].value = values[n];
      largest[probes[n].line] = std::max(largest[probes[n].line], std::abs(values[n]));
    }
  }

  /// Narrows each cut down to the two sides of a jump, unless their difference melts away.
  void find_jumps(std::vector<Cut>& cuts) {
    for (int n = 0; n < effort.bisections; ++n) {
      Probes middles;
      for (const Cut& cut : cuts) {
        if (cut.is_jump) middles.push_back({cut.below.line, 0.5 * (cut.below.at + cut.above.at)});
      }
      evaluate(middles);
      auto middle = middles.begin();
      for (auto& [piece, v, k, center, below, above, is_jump] : cuts) {
        if (!is_jump) continue;
        const bool is_below =
            std::abs(middle->value - below.value) > std::abs(above.value - middle->value);
        (is_below ? above : below) = *middle++;
        is_jump = !(std::abs(above.value - below.value) < 0.3 * std::abs(v[k + 1] - v[k]));
      }
    }
  }

  /// Of the parts below the cuts, or else of those above. One that is flat needs no quadrature.
  Values means_beside(const std::vector<Cut>& cuts, bool is_below, const Probes& ends, int depth) {
    const auto is_flat = [&](const Cut& cut) {
      const auto gap = cut.v.begin() + cut.k + 1;
      return cut.is_jump && (is_below ? std::count(cut.v.begin(), gap, cut.below.value) == cut.k + 1
                                      : std::count(gap, cut.v.end(), cut.above.value) == 6 - cut.k);
    };
    Probes parts;
    for (const Cut& cut : cuts) {
      if (is_flat(cut)) continue;
      parts.push_back(is_below ? ends[2 * cut.piece] : cut.is_jump ? cut.above : cut.middle);
      parts.push_back(!is_below ? ends[2 * cut.piece + 1] : cut.is_jump ? cut.below : cut.middle);
    }
    const Values found = means(parts, depth - 1);
    auto next = found.begin();
    Values result;
    for (const Cut& cut : cuts)
      result.push_back(is_flat(cut) ? (is_below ? cut.below : cut.above).value : *next++);
    return result;
  }

  /// Of the pieces between each two of `ends`, which lie on different lines.
  Values means(const Probes& ends, int depth) {
    Values result(ends.size() / 2);
    Probes nodes(5 * result.size());
    for (std::size_t n = 0; n < nodes.size(); ++n) {
      const Probe* end = &ends[n / 5 * 2];
      nodes[n] = {end->line,
                  0.5 * (end[0].at + end[1].at) + (end[1].at - end[0].at) * gauss_nodes[n % 5]};
    }
    evaluate(nodes);

    std::vector<Cut> cuts;
    for (std::size_t piece = 0; piece < result.size(); ++piece) {
      std::array<Probe, 7> p{ends[2 * piece]};
      *std::copy_n(&nodes[5 * piece], 5, &p[1]) = ends[2 * piece + 1];
      Stencil v{};
      for (int n = 0; n < 7; ++n) v[n] = p[n].value;
      result[piece] = gauss_mean(&v[1]);
      const std::size_t line = p[0].line;
      if (depth == 0 || splits_left[line] == 0 || is_resolved(v, p[6].at - p[0].at, largest[line]))
        continue;
      if (effort.gives_up && zigzags(v)) is_noise[centers[line].cell] = true;
      if (is_noise[centers[line].cell]) continue;
      --splits_left[line];
      const auto slope = [&](int n) { return std::abs(v[n + 1] - v[n]) / (p[n + 1].at - p[n].at); };
      int k = 0;
      for (int n = 1; n < 6; ++n) k = slope(n) > slope(k) ? n : k;
      cuts.push_back({piece, v, k, p[3], p[k], p[k + 1]});
    }
    if (cuts.empty()) return result;

    find_jumps(cuts);
    if (!effort.resolves_kinks) std::erase_if(cuts, [](const Cut& cut) { return !cut.is_jump; });
    const Values first = means_beside(cuts, true, ends, depth);
    const Values second = means_beside(cuts, false, ends, depth);
    for (std::size_t n = 0; n < cuts.size(); ++n) {
      const double lower = ends[2 * cuts[n].piece].at;
      const double upper = ends[2 * cuts[n].piece + 1].at;
      const double split = 0.5 * (cuts[n].below.at + cuts[n].above.at);
      result[cuts[n].piece] =
          cuts[n].is_jump
              ? ((split - lower) * first[n] + (upper - split) * second[n]) / (upper - lower)
              : 0.5 * (first[n] + second[n]);
    }
    return result;
  }
};

using Order = std::array<int, 3>;  // of the axes, from the innermost integral outwards

/// Integrates over the first `count` axes, each with line_means(function, centres, axis).
template <class LineMeans>
Values nested_means(const SiteFunction& f, const Sites& centers, const Point& widths,
                    const LineMeans& line_means, const Order& order = {0, 1, 2}, int count = 3) {
  while (count > 0 && widths[order[count - 1]] == 0) --count;
  if (count == 0) return f(centers);
  const auto inner = [&](const Sites& sites) {
    return nested_means(f, sites, widths, line_means, order, count - 1);
  };
  return line_means(std::cref(inner), centers, order[count - 1]);
}

Sites shifted(Sites sites, int axis, double distance) {
  for (Site& site : sites) site.at[axis] += distance;
  return sites;
}

/// What the nodes and the corners of a cell show of a function.
struct Survey {
  double middle;
  double range = 0;  // its largest departure from that
  Point tilt{};      // its first moment along each axis
};

std::vector<Survey> survey(const SiteFunction& f, const Sites& centers, const Point& widths) {
  std::vector<Survey> result;
  for (const double middle : f(centers)) result.push_back({middle});
  const auto note = [&](const Sites& sites) {
    const Values values = f(sites);
    for (std::size_t n = 0; n < sites.size(); ++n) {
      auto& [middle, range, tilt] = result[n];
      const double departure = values[n] - middle;
      range = std::isnan(departure) ? HUGE_VAL : std::max(range, std::abs(departure));
      for (int axis = 0; axis < 3; ++axis) {
        if (widths[axis] > 0)
          tilt[axis] += departure * (sites[n].at[axis] - centers[n].at[axis]) / widths[axis];
      }
    }
    return Values();
  };
  const auto visit = [&](const auto& offsets) {
    nested_means(note, centers, widths, [&](const auto& line, const Sites& sites, int axis) {
      for (const double offset : offsets) line(shifted(sites, axis, offset * widths[axis]));
      return Values();
    });
  };
  visit(gauss_nodes);
  visit(std::array{-probe_limit, probe_limit});
  return result;
}

/// The inner integrals should cross the interface. Where that leaves a choice, all orders are
/// taken, so that a transposed problem has the transposed means.
bool is_best(const Order& order, const Survey& seen, const Point& widths) {
  const auto may_precede = [&](int inner, int outer) {
    if (widths[inner] == 0 || widths[outer] == 0)
      return widths[inner] > 0 || (widths[outer] == 0 && inner < outer);
    return !(std::abs(seen.tilt[inner]) < std::abs(seen.tilt[outer]) - 1e-6 * seen.range);
  };
  return may_precede(order[0], order[1]) && may_precede(order[1], order[2]);
}

}  // namespace

Values smooth_means(const SiteFunction& f, const Sites& centers, const Point& widths) {
  return nested_means(f, centers, widths, [&](const auto& line, const Sites& sites, int axis) {
    std::array<Values, 5> v;
    for (int n = 0; n < 5; ++n) v[n] = line(shifted(sites, axis, gauss_nodes[n] * widths[axis]));
    for (std::size_t i = 0; i < sites.size(); ++i)
      v[0][i] = gauss_mean(std::array{v[0][i], v[1][i], v[2][i], v[3][i], v[4][i]}.data());
    return v[0];
  });
}

Values piecewise_means(const SiteFunction& f, const Sites& centers, const Point& widths) {
  const auto axes = 3 - std::count(widths.begin(), widths.end(), 0.0);
  if (axes == 0) return f(centers);
  const std::vector<Survey> seen = survey(f, centers, widths);
  std::vector<bool> is_noise(centers.size());
  const auto line_means = [&](const SiteFunction& along, const Sites& sites, int axis) {
    return PiecewiseLines{along, sites, axis, widths[axis], effort_by_axes[axes - 1], is_noise}
        .means();
  };
  Values means(centers.size());
  std::vector<int> orders(centers.size());
  Order order{0, 1, 2};
  do {
    Sites some;
    for (const Site& center : centers) {
      if (seen[center.cell].range > 0 && is_best(order, seen[center.cell], widths))
        some.push_back(center);
    }
    const Values found = nested_means(f, some, widths, line_means, order);
    for (std::size_t n = 0; n < some.size(); ++n) {
      means[some[n].cell] += found[n];
      ++orders[some[n].cell];
    }
  } while (std::next_permutation(order.begin(), order.end()));

  Sites failed;
  for (std::size_t n = 0; n < centers.size(); ++n) {
    means[n] = seen[n].range == 0 ? seen[n].middle : means[n] / orders[n];
    // Bisection may also have hit the one point where a formula such as sin(x) / x has no value.
    if (is_noise[n] || !std::isfinite(means[n])) failed.push_back(centers[n]);
  }
  const Values plain = smooth_means(f, failed, widths);
  for (std::size_t n = 0; n < failed.size(); ++n) means[failed[n].cell] = plain[n];
  return means;
}

}  // namespace sharpwave
