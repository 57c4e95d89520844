// A signal from a data file, interpolated linearly in time.
#pragma once

#include <span>
#include <vector>

#include "base/checksum.hpp"
#include "grid/samples.hpp"

namespace sharpwave {

class TimeSeries {
 public:
  TimeSeries(const DataFile& file, const Samples& samples);

  /// Refuses a series that does not span these times, or has a gap among them.
  void require(double from, double to) const;

  /// Past its ends and into a gap it goes straight on, since a boundary looks a little ahead.
  double operator()(double time) const;

  /// The least and the largest value between two times.
  std::pair<double, double> extremes(double from, double to) const;

  /// Of the rows that lie strictly between two times.
  std::span<const double> times_between(double from, double to) const;

  /// The wiggles that rows, noise and rounding leave in a long record, as a share of its range.
  double roughness() const { return roughness_; }

  /// Of the signal from 0 to a time, which rows before and after those do not change.
  Checksum checksum(double until) const;

 private:
  int row_above(double time) const;
  bool has_value(int row) const;
  double between_rows(double time) const;

  DataFile file_;
  Samples samples_;
  std::vector<double> times_;
  std::vector<double> values_;
  std::vector<int> gaps_;
  double roughness_ = 0;
};

}  // namespace sharpwave
