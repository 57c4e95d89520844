#include "clawpack/trial_problems.hpp"

#include <algorithm>
#include <cmath>

#include "clawpack/row.hpp"

namespace sharpwave {
namespace {

/// Numbers in (0, 1) that follow no pattern of the equation's, and are the same on every run.
class Scatter {
 public:
  double next() {
    ++count_;
    return std::fmod(count_ * count_ * 0.6180339887498949, 1.0);
  }

 private:
  double count_ = 0;
};

/// Some cells from all over, and those where a component is least or largest.
std::vector<Index3> telling_cells(const HostField& material, const HostField& q) {
  const Offset count = q.block.extent().product();
  std::vector<Index3> cells{q.block.cell(count / 2), q.block.cell(count / 7)};
  for (const HostField* field : {&q, &material}) {
    for (int c = 0; c < field->layout.components; ++c) {
      Index3 least = q.block.begin;
      Index3 most = least;
      for_cells(q.block, [&](const Index3& cell) {
        if ((*field)(c, cell) < (*field)(c, least)) least = cell;
        if ((*field)(c, cell) > (*field)(c, most)) most = cell;
      });
      cells.insert(cells.end(), {most, least});
    }
  }
  return cells;
}

/// A variable's own size; or, where it is zero, that of the smallest that is not.
double scale_of(const CellValues& cell, std::size_t variable) {
  if (cell.q[variable] != 0) return std::abs(cell.q[variable]);
  double least = HUGE_VAL;
  for (const double value : cell.q) {
    if (value != 0) least = std::min(least, std::abs(value));
  }
  return std::isfinite(least) ? least : 1;
}

CellValues state_near(const CellValues& cell, Scatter& scatter) {
  CellValues result = cell;
  for (std::size_t v = 0; v < cell.q.size(); ++v)
    result.q[v] += 0.02 * scatter.next() * scale_of(cell, v);
  return result;
}

CellValues state_far_from(const CellValues& cell, Scatter& scatter) {
  CellValues result = cell;
  for (std::size_t v = 0; v < cell.q.size(); ++v) {
    // What is positive may have to be so.
    result.q[v] = cell.q[v] > 0 ? cell.q[v] * std::pow(10, 2 * scatter.next() - 1)
                                : scale_of(cell, v) * (8 * scatter.next() - 4);
  }
  return result;
}

void add_made_up(int axis, const CellValues& cell, Scatter& scatter, TrialProblems& problems) {
  const CellValues a = state_near(cell, scatter);
  const CellValues b = state_near(cell, scatter);
  const CellValues c = state_near(cell, scatter);
  problems.loops.push_back({{{axis, a, b}, {axis, b, c}, {axis, c, a}}});

  CellValues empty = cell;
  CellValues opposite = a;
  std::ranges::fill(empty.q, 0.0);
  for (double& value : opposite.q) value = -value;
  const CellValues far = state_far_from(cell, scatter);
  const CellValues other = state_far_from(cell, scatter);
  problems.rough.insert(
      problems.rough.end(),
      {{axis, far, other}, {axis, other, far}, {axis, cell, empty}, {axis, opposite, a}});
}

}  // namespace

std::vector<CellPair> TrialProblems::all() const {
  std::vector<CellPair> pairs = real;
  for (const auto& loop : loops) pairs.push_back(loop[0]);
  pairs.insert(pairs.end(), rough.begin(), rough.end());
  return pairs;
}

TrialProblems choose_trial_problems(const HostField& material, int materials, const HostField& q) {
  const auto values_of = [&](const Index3& cell) {
    CellValues values{std::vector<double>(q.layout.components), std::vector<double>(materials)};
    q.read(cell, values.q.data());
    for (int m = 0; m < materials; ++m) values.aux[m] = material(m, cell);
    return values;
  };
  TrialProblems problems;
  const int side =
      std::min(std::max(q.block.extent()[0], q.block.extent()[1]), +RiemannRow::max_states);
  problems.longest_row = std::min(std::max(2 * side + 4, side + 8), +RiemannRow::max_states);
  Scatter scatter;
  for (const Index3& cell : telling_cells(material, q)) {
    const CellValues values = values_of(cell);
    const auto is_same = [&](const CellPair& pair) {
      return pair.left.q == values.q && pair.left.aux == values.aux;
    };
    if (std::ranges::any_of(problems.real, is_same)) continue;
    for (int axis = 0; axis < q.layout.dimension; ++axis) {
      Index3 next = cell;
      next[axis] = std::min(cell[axis] + 1, q.block.end[axis] - 1);
      problems.real.push_back({axis, values, values_of(next), true});
    }
  }
  constexpr std::size_t least_made_up = 8;
  for (std::size_t n = 0; n < std::max(problems.real.size(), least_made_up); ++n) {
    const CellPair& pair = problems.real[n % problems.real.size()];
    add_made_up(pair.axis, pair.left, scatter, problems);
  }
  return problems;
}

}  // namespace sharpwave
