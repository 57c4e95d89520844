#include "grid/time_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sharpwave {

TimeSeries::TimeSeries(const DataFile& file, const Samples& samples)
    : file_(file), times_(samples.positions[0]) {
  const auto count = static_cast<int>(times_.size());
  values_ = samples.read({{0, 0, 0}, {count, 1, 1}});
  for (int n = 0; n < count; ++n) {
    if (!std::isfinite(values_[n]))
      Origin{file.path, 0, ""}.refuse(
          fmt::format("has no data at t = {}{}", times_[n], samples.place({n, 0, 0})));
  }
}

void TimeSeries::require(double from, double to) const {
  const double margin = 1e-9 * (times_.back() - times_.front());
  if (times_.front() > from + margin || times_.back() < to - margin) {
    file_.origin.refuse(fmt::format("{} covers t = {} to {}, but is needed from {} to {}",
                                    file_.path, times_.front(), times_.back(), from, to));
  }
}

double TimeSeries::operator()(double time) const {
  const auto above = std::upper_bound(times_.begin() + 1, times_.end() - 1, time) - times_.begin();
  const double share = (time - times_[above - 1]) / (times_[above] - times_[above - 1]);
  return values_[above - 1] + share * (values_[above] - values_[above - 1]);
}

}  // namespace sharpwave
