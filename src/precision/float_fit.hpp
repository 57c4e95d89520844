// Whether floats have the range and the digits for a problem. All ranks call these.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "grid/extent.hpp"
#include "precision/units.hpp"

namespace sharpwave {

/// Below this share of a number, a part of it keeps fewer than three digits.
constexpr double faint_share = 1e-4;

/// Refuses a problem that does not fit from the start, and warns of what is lost in round-off.
void check_fits_floats(const Problem& problem, const Units& units, const HostField& material,
                       const HostField& q);

struct FloatFit {
  bool fits;  // a state of zeros neither fits nor has a fault
  std::optional<std::string> fault;
  std::vector<double> variation;  // of each variable, over its size
};

/// How far the top of a depth that may run dry stands above a datum. Its waves are in that.
SHARPWAVE_INLINE double rise_of(double depth, double floor, double datum) {
  return depth > 0 ? depth + floor - datum : 0.0;
}

struct StateExtents {
  std::vector<Extent> variables;
  std::optional<Extent> rise{};  // see rise_of
};

FloatFit fit_in_floats(const Problem& problem, const Units& units, const StateExtents& extents);

/// For the waves that appear in the course of a run. Those that die down may leave the range, and
/// harm nothing, so only the best of the states counts.
class FloatWatch {
 public:
  void note(const FloatFit& fit);
  /// Gives the warnings that are due, and the fault, if any.
  std::optional<std::string> conclude(const Problem& problem, const FloatFit& last,
                                      double stages) const;

 private:
  bool has_fitted_ = false;
  std::vector<double> first_variation_, most_variation_;
};

}  // namespace sharpwave
