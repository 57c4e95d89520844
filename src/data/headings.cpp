#include "data/headings.hpp"

#include <array>

#include "grid/samples.hpp"

namespace sharpwave {

Heading::Heading(std::string_view text) {
  const std::string lower = lower_case(trim(text));
  const std::size_t bracket = lower.find_first_of("([");
  name = trim(std::string_view(lower).substr(0, bracket));
  stem = name.substr(0, name.find_first_of("_ /.-"));
  if (bracket != std::string::npos) {
    unit = lower.substr(bracket + 1, lower.find_first_of(")]", bracket) - bracket - 1);
  } else {
    unit = name.substr(name.find_last_of("_ /") + 1);  // "hours" is its own
  }
  is_capital_t = trim(text.substr(0, bracket)) == "T";
}

int Heading::own_axis() const {
  return name == "time" ? time_axis : index_of({"x", "y", "z", "t"}, name);
}

int Heading::axis() const {
  static const std::array<Names, 4> others{
      {{"x", "easting", "east", "lon", "long", "longitude", "distance", "dist", "chainage",
        "station", "offset", "position", "pos", "radius"},
       {"y", "northing", "north", "lat", "latitude"},
       {"z"},
       {"t", "time", "date", "datetime", "timestamp", "elapsed"}}};
  if (index_of(units_of_time, stem) >= 0) return time_axis;
  for (int axis = 0; axis < 4; ++axis) {
    if (index_of(others[axis], stem) >= 0 && !is_index()) return axis;
  }
  return -1;
}

int Heading::hinted_axis() const {
  const std::string last = name.substr(name.find_last_of("_ /.-") + 1);
  if (index_of({"x", "e", "east", "easting", "lon", "rechtswert", "ost"}, last) >= 0) return 0;
  if (index_of({"y", "n", "north", "northing", "lat", "hochwert", "nord"}, last) >= 0) return 1;
  if (name.starts_with("x") || name.starts_with("east")) return 0;
  return (name.starts_with("y") && stem != "year") || name.starts_with("north") ? 1 : -1;
}

bool Heading::is_angle() const {
  return index_of({"lon", "long", "longitude", "lat", "latitude"}, stem) >= 0 ||
         unit.starts_with("deg") || unit == "°";
}

bool Heading::is_index() const {
  static const Names names{"id", "fid", "objectid", "index", "idx",    "no",     "nr",      "n",
                           "i",  "#",   "row",      "point", "record", "number", "unnamed:"};
  return index_of(names, stem) >= 0 || unit == "id" || unit == "no";
}

bool is_in_feet(std::string_view unit) {
  const std::string lower = lower_case(unit);
  return lower == "ft" || lower == "ftus" || lower.find("foot") != std::string::npos ||
         lower.find("feet") != std::string::npos;
}

bool Heading::is_depth() const { return stem == "depth" || stem == "sounding"; }

}  // namespace sharpwave
