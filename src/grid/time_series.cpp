#include "grid/time_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sharpwave {

TimeSeries::TimeSeries(const DataFile& file, const Samples& samples)
    : file_(file),
      samples_(samples),
      times_(samples.positions[0]),
      values_(samples.read(samples.whole())) {
  for (int n = 0; n < static_cast<int>(times_.size()); ++n) {
    if (std::isfinite(values_[n])) continue;
    gaps_.push_back(n);
    values_[n] = 0;  // or its weight of zero at the next time would still give NaN
  }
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
  sum.add(0, (*this)(0));
  // At the last row the interpolant is rounded, and would not be once rows are added.
  if (std::isfinite(until)) sum.add(1, until == times_.back() ? values_.back() : (*this)(until));
  std::uint64_t place = 2;
  for (std::size_t n = 0; n < times_.size() && times_[n] < until; ++n) {
    if (times_[n] <= 0) continue;
    sum.add(place++, times_[n]);
    sum.add(place++, values_[n]);
  }
  return sum;
}

double TimeSeries::operator()(double time) const {
  const auto above = std::upper_bound(times_.begin() + 1, times_.end() - 1, time) - times_.begin();
  const double share = (time - times_[above - 1]) / (times_[above] - times_[above - 1]);
  return values_[above - 1] + share * (values_[above] - values_[above - 1]);
}

}  // namespace sharpwave
