// One formula of time, watched at some places: which steps would follow it?
#pragma once

#include <cmath>
#include <vector>

#include "formula/enclosure.hpp"
#include "formula/program.hpp"

namespace sharpwave {

/// The inputs of a formula, whose time is not used.
using Place = std::vector<double>;

class Signal {
 public:
  /// The expression serves during `times`. A scheme that sees it only once
  /// in a step needs shorter ones.
  Signal(const Expression& expression, std::vector<Place> places, Span times, bool is_seen_once);

  /// For a signal whose integral stays in the cells. Its steps are shorter by `fineness`, and a
  /// tail is followed as far as it would add to that integral.
  void follow_integral(double fineness);

  /// The end of the longest step from `time` that follows the signal, up to `end`. A step ends just
  /// before a jump, and the next one, of length `least`, crosses it.
  double step_end(double time, double end, double least);

  /// Whether a pulse lies between the samples of this step.
  bool hides_pulse(double time, double end);

 private:
  static constexpr int parts = 8;
  struct Sample {
    double time, value;
  };

  void go_to(const Place& place);
  double at(double time);
  Span take_samples(double from, double to);
  double excess(const Sample& a, const Sample& b, const Span& seen);
  bool leaves(const Sample& a, const Sample& b, const Span& seen, double margin);
  bool has_hidden_pulse(const Span& seen);
  bool is_passing_front(const Span& seen);
  bool is_followed(double from, double to);
  double longest_followed(double time, double end, double least);
  bool is_noise(double time, double end);

  Program program_;
  Enclosure enclosure_;
  std::vector<Place> places_;
  Span times_;
  bool is_seen_once_;
  double tolerance_;                 // of the third differences
  Span range_{HUGE_VAL, -HUGE_VAL};  // of the values at all places and times
  double noise_ = 0;
  /// A wiggle is passed over if it is below `slight_`, and times the step below `slight_area_`.
  double slight_ = 0, slight_area_ = HUGE_VAL;
  Sample peak_{};  // the farthest from the first value
  const Place* place_of_peak_ = nullptr;

  const Place* place_ = nullptr;
  std::vector<Span> inputs_;
  std::array<Sample, parts + 1> samples_{};
  int budget_ = 0;  // of a search for a pulse
  Sample found_{};  // at which that search ended
  Span outline_{};  // of the values at all places, at one time
  double outline_time_ = NAN;
};

}  // namespace sharpwave
