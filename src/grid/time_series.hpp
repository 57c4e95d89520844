// A signal from a data file, interpolated linearly in time.
#pragma once

#include <vector>

#include "base/checksum.hpp"
#include "grid/samples.hpp"

namespace sharpwave {

class TimeSeries {
 public:
  TimeSeries(const DataFile& file, const Samples& samples);

  /// Refuses a series that does not span these times, or has a gap among them.
  void require(double from, double to) const;

  double operator()(double time) const;

  /// Of the signal from 0 to a time, which rows before and after those do not change.
  Checksum checksum(double until) const;

 private:
  DataFile file_;
  Samples samples_;
  std::vector<double> times_;
  std::vector<double> values_;
  std::vector<int> gaps_;
};

}  // namespace sharpwave
