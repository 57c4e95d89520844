#include "grid/time_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sharpwave {

TimeSeries::TimeSeries(const DataFile& file, const Samples& samples)
    : file_(file), times_(samples.positions[0]), values_(samples.read(samples.whole())) {
  for (int n = 0; n < static_cast<int>(times_.size()); ++n) {
    if (!std::isfinite(values_[n])) refuse_gap(file, samples, {n, 0, 0});
  }
}

void TimeSeries::require(double from, double to) const {
  const double margin = 1e-9 * (times_.back() - times_.front());
  if (times_.front() > from + margin || times_.back() < to - margin) {
    file_.origin.refuse(fmt::format("{} covers t = {} to {}, but is needed from {} to {}",
                                    file_.path, times_.front(), times_.back(), from, to));
  }
}

Checksum TimeSeries::checksum(double until) const {
  Checksum sum;
  for (std::size_t n = 0; n < times_.size() && times_[n] < until; ++n) {
    sum.add(2 * n + 1, times_[n]);
    sum.add(2 * n + 2, values_[n]);
  }
  if (std::isfinite(until)) sum.add(0, (*this)(until));
  return sum;
}

double TimeSeries::operator()(double time) const {
  const auto above = std::upper_bound(times_.begin() + 1, times_.end() - 1, time) - times_.begin();
  const double share = (time - times_[above - 1]) / (times_[above] - times_[above - 1]);
  return values_[above - 1] + share * (values_[above] - values_[above - 1]);
}

}  // namespace sharpwave
