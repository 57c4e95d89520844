// The largest size of a function of position or time, however narrow the place where it has it.
#pragma once

#include <array>

#include "formula/enclosure.hpp"

namespace sharpwave {

/// A span for each of x, y, z and t.
using Region = std::array<Span, 4>;

struct Peak {
  double size = 0;  // the largest that was found; as a rule at least half of the true one
  double highest = -HUGE_VAL;  // a bound on the values themselves
  bool has_pole = false;
};

Peak peak_of(const Expression& expression, const Region& region);

/// The halves, quarters or eighths of a region, cut along the inputs that an expression reads.
std::vector<Region> halves_of(const Region& region, const std::array<bool, 4>& is_read);
std::array<bool, 4> inputs_read_by(const Expression& expression);

}  // namespace sharpwave
