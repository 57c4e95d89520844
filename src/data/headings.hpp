// What the name of a column or of a dimension says about it.
#pragma once

#include <string>
#include <string_view>

namespace sharpwave {

struct Heading {
  /// "Time (h)" is "time" in the unit "h".
  explicit Heading(std::string_view text);

  /// The axis that it is the very name of, as x is; or -1.
  int own_axis() const;
  /// The same, but also for what people call them: easting, distance, date, x_m.
  int axis() const;
  bool is_angle() const;
  /// Whether it numbers the rows.
  bool is_index() const;
  bool is_depth() const;

  std::string name;  // in lower case
  std::string stem;  // its first word
  std::string unit;
};

}  // namespace sharpwave
