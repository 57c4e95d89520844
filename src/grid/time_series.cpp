#include "grid/time_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sharpwave {
namespace {

std::vector<double> differences(std::vector<double> values, int order) {
  for (; order > 0; --order) {
    for (std::size_t n = 0; n + 1 < values.size(); ++n) values[n] = values[n + 1] - values[n];
    values.pop_back();
  }
  for (double& value : values) value = std::abs(value);
  return values;
}

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

double roughness_of(const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (values.size() < 100 || *least == *most) return 0;
  std::vector<double> changes = differences(values, 1);
  std::erase(changes, 0.0);
  // Each of these bounds the third differences that it causes between the rows.
  const double kinks = 2 * median_of(differences(values, 2));
  const double noise = 3 * median_of(differences(values, 4));
  const double rounding = changes.size() < 50 ? 0 : 4 * *std::ranges::min_element(changes);
  // That bound is 17 times the noise's standard deviation.
  return std::max(std::min(std::max(kinks, rounding) / (*most - *least), 0.05),
                  std::min(noise / (*most - *least), 0.25));
}

}  // namespace

TimeSeries::TimeSeries(const DataFile& file, const Samples& samples)
    : file_(file),
      samples_(samples),
      times_(samples.positions[0]),
      values_(samples.read(samples.whole())) {
  for (int n = 0; n < std::ssize(times_); ++n) {
    if (std::isfinite(values_[n])) continue;
    gaps_.push_back(n);
    values_[n] = 0;  // or its weight of zero at the next time would still give NaN
  }
  roughness_ = roughness_of(values_);
}

void TimeSeries::require(double from, double to) const {
  const double margin = 1e-9 * (times_.back() - times_.front());
  if (times_.front() > from + margin || times_.back() < to - margin) {
    file_.origin.refuse(fmt::format("{} covers t = {} to {}, but is needed from {} to {}",
                                    file_.path, times_.front(), times_.back(), from, to));
  }
  const int last = static_cast<int>(times_.size()) - 1;
  for (const int n : gaps_) {
    if ((n == 0 || times_[n - 1] < to) && (n == last || times_[n + 1] > from))
      blaming(file_, [&] { refuse_gap(file_, samples_, {n, 0, 0}); });
  }
}

Checksum TimeSeries::checksum(double until) const {
  Checksum sum;
  sum.add(0, between_rows(0));
  // At the last row the interpolant is rounded, and would not be once rows are added.
  if (std::isfinite(until))
    sum.add(1, until == times_.back() ? values_.back() : between_rows(until));
  std::uint64_t place = 2;
  for (std::size_t n = 0; n < times_.size() && times_[n] < until; ++n) {
    if (times_[n] <= 0) continue;
    sum.add(place++, times_[n]);
    sum.add(place++, values_[n]);
  }
  return sum;
}

std::pair<double, double> TimeSeries::extremes(double from, double to) const {
  std::pair<double, double> range = std::minmax({(*this)(from), (*this)(to)});
  for (auto row = std::ranges::upper_bound(times_, from); row != times_.end() && *row < to; ++row) {
    const double value = values_[row - times_.begin()];
    range = {std::min(range.first, value), std::max(range.second, value)};
  }
  return range;
}

std::span<const double> TimeSeries::times_between(double from, double to) const {
  const auto first = std::ranges::upper_bound(times_, from);
  return {first, std::lower_bound(first, times_.end(), to)};
}

int TimeSeries::row_above(double time) const {
  return static_cast<int>(std::upper_bound(times_.begin() + 1, times_.end() - 1, time) -
                          times_.begin());
}

bool TimeSeries::has_value(int row) const {
  return row >= 0 && row < std::ssize(times_) &&
         !std::binary_search(gaps_.begin(), gaps_.end(), row);
}

double TimeSeries::operator()(double time) const {
  if (gaps_.empty()) return between_rows(time);
  const int above = row_above(time);
  if (has_value(above) && has_value(above - 1)) return between_rows(time);
  const int edge = has_value(above) ? above : above - 1;
  const int inner = has_value(above) ? above + 1 : above - 2;
  if (!has_value(edge)) return NAN;
  if (!has_value(inner)) return values_[edge];
  return values_[edge] +
         (time - times_[edge]) * (values_[inner] - values_[edge]) / (times_[inner] - times_[edge]);
}

double TimeSeries::between_rows(double time) const {
  const int above = row_above(time);
  const double share = (time - times_[above - 1]) / (times_[above] - times_[above - 1]);
  return values_[above - 1] + share * (values_[above] - values_[above - 1]);
}

}  // namespace sharpwave
