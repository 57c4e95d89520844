// A signal from a CSV file, interpolated linearly in time.
#pragma once

#include <vector>

#include "grid/samples.hpp"

namespace sharpwave {

class TimeSeries {
 public:
  TimeSeries(const DataFile& file, const Samples& samples);

  /// Refuses a series that does not span these times.
  void require(double from, double to) const;

  double operator()(double time) const;

 private:
  DataFile file_;
  std::vector<double> times_;
  std::vector<double> values_;
};

}  // namespace sharpwave
