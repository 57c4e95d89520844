#include "time/series_in_step.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formula/calculus.hpp"

namespace sharpwave {
namespace {

std::array<double, 4> legendre_at(double s) {
  return {1, s, 1.5 * s * s - 0.5, s * (2.5 * s * s - 1.5)};
}

}  // namespace

double SeriesInStep::Fit::operator()(double time) const {
  if (half == 0) return (*series)(time);
  return std::inner_product(legendre.begin(), legendre.end(),
                            legendre_at((time - middle) / half).begin(), 0.0);
}

Expression SeriesInStep::fitted(Expression expression, int time) {
  for (Node& node : expression.nodes) {
    if (node.op != Op::series) continue;
    const int argument = node.operands[0];
    if (expression.nodes[argument].op != Op::input || expression.nodes[argument].index != time)
      continue;
    const Fit& fit = fits_.emplace_back(Fit{node.series});
    const auto evaluate = [&fit](int count, const double* t, const double*, const double*,
                                 double* result) {
      std::transform(t, t + count, result, std::cref(fit));
    };
    node = {.op = Op::external,
            .operands = {argument, argument, argument},
            .external = std::make_shared<External>(External{evaluate, {}})};
  }
  return expression;
}

void SeriesInStep::begin_step(double time, double dt) {
  for (Fit& fit : fits_) {
    const std::span<const double> rows = fit.series->times_between(time, time + dt);
    fit = {fit.series, time + dt / 2, rows.empty() ? 0 : dt / 2, {}};
    if (rows.empty()) continue;

    // Gauss's rule is exact between two rows.
    for (std::size_t n = 0; n <= rows.size(); ++n) {
      const double from = n == 0 ? time : rows[n - 1];
      const double to = n == rows.size() ? time + dt : rows[n];
      std::array<std::array<double, 5>, 4> products{};
      for (std::size_t point = 0; point < gauss_nodes.size(); ++point) {
        const double t = (from + to) / 2 + gauss_nodes[point] * (to - from);
        const double value = (*fit.series)(t);
        const auto basis = legendre_at((t - fit.middle) / fit.half);
        for (int k = 0; k <= degree_; ++k) products[k][point] = value * basis[k];
      }
      for (int k = 0; k <= degree_; ++k)
        fit.legendre[k] += (2 * k + 1) * (to - from) / dt * gauss_mean(products[k].data());
    }

    // The fit is drawn towards its mean until it stays within the rows' range: rain takes no water.
    // The stages lie at sixths of the step.
    const auto [least, most] = fit.series->extremes(time, time + dt);
    const double mean = fit.legendre[0];
    double share = 1;
    for (int sixth = 0; sixth <= 6; ++sixth) {
      const double departure = fit(time + sixth * dt / 6) - mean;
      const double room = std::abs((departure > 0 ? most : least) - mean);
      if (std::abs(departure) > room) share = std::min(share, room / std::abs(departure));
    }
    for (int k = 1; k <= degree_; ++k) fit.legendre[k] *= share;
  }
}

}  // namespace sharpwave
