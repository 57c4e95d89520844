// A signal from a data file, interpolated linearly in time.
#pragma once

#include <vector>

#include "base/checksum.hpp"
#include "grid/samples.hpp"

namespace sharpwave {

class TimeSeries {
 public:
  TimeSeries(const DataFile& file, const Samples& samples);

  /// Refuses a series that does not span these times.
  void require(double from, double to) const;

  double operator()(double time) const;

  /// Of the signal up to a time, which rows that are added later do not change.
  Checksum checksum(double until) const;

 private:
  DataFile file_;
  std::vector<double> times_;
  std::vector<double> values_;
};

}  // namespace sharpwave
