// What the name of a column or of a dimension says about it.
#pragma once

#include <string>
#include <string_view>

#include "base/text.hpp"

namespace sharpwave {

inline const Names units_of_time{"seconds", "minutes", "hours", "days"};

struct Heading {
  /// "Time (h)" is "time" in the unit "h".
  explicit Heading(std::string_view text);

  /// The axis that it is the very name of, as x is; or -1.
  int own_axis() const;
  /// The same, but also for what people call them: easting, distance, date, x_m.
  int axis() const;
  /// Whether it leans to x or y, as POINT_X, N and xFRF do; or -1. It only settles which is which.
  int hinted_axis() const;
  /// Whether it names a coordinate, and could not as well stand in a line of units.
  bool surely_names_axis() const { return axis() >= 0 && index_of(units_of_time, name) < 0; }
  bool is_angle() const;
  /// Whether it numbers the rows.
  bool is_index() const;
  bool is_depth() const;

  std::string name;  // in lower case
  std::string stem;  // its first word
  std::string unit;
  bool is_capital_t = false;  // which is more often a temperature or a period than the time
};

bool is_in_feet(std::string_view unit);

}  // namespace sharpwave
