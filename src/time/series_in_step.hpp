// What the stages of a step see of a source's time series.
//
// A step may span many rows. Values at the stages' times would then miss some of them, or take them
// for the whole step. So the stages get the polynomial that fits the series over the step, which
// the integrator sums exactly.
#pragma once

#include <list>

#include "formula/expression.hpp"

namespace sharpwave {

class SeriesInStep {
 public:
  /// The integrator must be exact for this degree, of at most 3.
  explicit SeriesInStep(int degree) : degree_(degree) {}

  /// The expression, with the fits in place of its series of the input `time`. This object must
  /// outlive it.
  Expression fitted(Expression expression, int time);

  void begin_step(double time, double dt);

 private:
  struct Fit {
    std::shared_ptr<const TimeSeries> series;
    double middle = 0, half = 0;  // of the step; no width if the series is straight over it
    std::array<double, 4> legendre{};

    double operator()(double time) const;
  };

  int degree_;
  std::list<Fit> fits_;
};

}  // namespace sharpwave
