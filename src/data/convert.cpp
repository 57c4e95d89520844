// From a file's coordinates and values to the problem's.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/notice.hpp"
#include "base/text.hpp"
#include "data/headings.hpp"
#include "data/reading.hpp"

namespace sharpwave {
namespace {

void tell(const DataFile& file, const std::string& text) {
  notice(fmt::format("{}: {} {}", file.origin.describe(), file.path, text));
}

/// The time that `origin` names, among those of a series with dates.
double time_of_origin(const Reading& reading, const DataFile& file) {
  const auto origin = parse_moment(file.zero_date, DateOrder::day_first);
  const auto other = parse_moment(file.zero_date, DateOrder::month_first);
  if (!origin || !other || origin->seconds != other->seconds)
    file.refuse("origin must be a number, or a date such as 2024-05-01T12:00:00");
  const Moment& epoch = *reading.epoch;
  if (epoch.is_ambiguous)
    file.refuse("its dates could have the day or the month first; write them as 2024-05-01");
  if (origin->has_date != epoch.has_date)
    file.refuse(epoch.has_date ? "has dates, so origin needs one" : "has no dates, but origin has");
  if (origin->has_zone != epoch.has_zone && origin->zone_offset != epoch.zone_offset)
    file.refuse("give a time zone both in its times and in origin, or in neither");
  return static_cast<double>(origin->seconds - epoch.seconds);
}

/// The coordinates in the file that are the problem's zero.
std::vector<double> zero_of(const Reading& reading, const DataFile& file) {
  const std::size_t count = reading.axes.size();
  if (!file.zero_date.empty()) {
    if (!reading.epoch) file.refuse("has no dates, so origin must be a number");
    return {time_of_origin(reading, file)};
  }
  if (!file.zero.empty() && file.zero.size() != count)
    file.refuse(fmt::format("has {0} coordinates, so origin must be a list of {0}", count));
  std::vector<double> zero = file.zero.empty() ? std::vector<double>(count) : file.zero;
  if (reading.epoch) {
    zero[0] += reading.positions[0].front();
    if (file.zero.empty())
      tell(file, "has dates or clock times, and t counts seconds from the first; or give origin");
  }
  return zero;
}

/// Metres to a degree of longitude and of latitude, on the ellipsoid of WGS 84.
std::array<double, 2> metres_per_degree(double latitude) {
  constexpr double radius = 6378137;
  constexpr double e2 = 6.69437999014e-3;  // the eccentricity squared
  const double angle = latitude * M_PI / 180;
  const double w = std::sqrt(1 - e2 * std::sin(angle) * std::sin(angle));
  return {M_PI / 180 * radius * std::cos(angle) / w, M_PI / 180 * radius * (1 - e2) / (w * w * w)};
}

/// The equirectangular map that is true at the origin. It gives the unit of each axis.
std::array<double, 2> project(const Reading& reading, const DataFile& file, const Grid& grid,
                              std::vector<double>& zero) {
  if (reading.axes != std::vector{0, 1} || file.zero.empty() || std::abs(zero[1]) > 89)
    file.refuse("degrees become metres only in x and y, about origin = [longitude, latitude]");
  const double middle = 0.5 * (reading.positions[0].front() + reading.positions[0].back());
  zero[0] += 360 * std::round((middle - zero[0]) / 360);  // files count from 0 or from -180

  const auto units = metres_per_degree(zero[1]);
  double error = 0;
  for (const double y : {grid.lower[1], grid.upper[1]})
    error = std::max(error, std::abs(metres_per_degree(zero[1] + y / units[1])[0] / units[0] - 1));
  if (error > 0.01) {
    tell(file, fmt::format("is mapped to a plane, whose lengths in x are up to {:.0f}% off at the "
                           "grid's edge",
                           100 * error));
  }
  return units;
}

void question_unit(Reading& reading, const DataFile& file) {
  if (reading.degrees != Reading::Degrees::no) {
    const char* verb = reading.degrees == Reading::Degrees::yes ? "are" : "look like";
    const std::string text = fmt::format(
        "coordinates {} degrees. For a grid in metres about a place, give origin = [longitude, "
        "latitude] and unit = \"degree\"; unit = 1 keeps them as they are",
        verb);
    if (!file.zero.empty()) file.refuse("its " + text);
    tell(file, "is taken as it is, with degrees for lengths, but its " + text);
    reading.hint_on_positions = "; its " + text;
  }
  const Names odd_units{"km", "kilometers", "kilometres", "cm",    "mm",      "ms",
                        "us", "µs",         "ns",         "min",   "minutes", "h",
                        "hr", "hrs",        "hour",       "hours", "day",     "days"};
  if (is_in_feet(reading.unit) || index_ignoring_case(odd_units, reading.unit) >= 0) {
    tell(file, fmt::format("has coordinates in {}, which are taken as they are; give their length "
                           "in the problem's units, as in unit = 1",
                           reading.unit));
  }
}

void convert_positions(Reading& reading, const DataFile& file, const Grid& grid) {
  std::vector<double> zero = zero_of(reading, file);
  const bool projects = file.is_in_degrees || (reading.degrees == Reading::Degrees::yes &&
                                               !file.unit && !file.zero.empty());
  if (!projects && !file.unit) question_unit(reading, file);
  std::array<double, 3> units{};
  units.fill(file.unit.value_or(1));
  if (projects) std::copy_n(project(reading, file, grid, zero).begin(), 2, units.begin());

  for (std::size_t n = 0; n < zero.size(); ++n) {
    std::vector<double>& positions = reading.along(n);
    for (double& position : positions) position = (position - zero[n]) * units[n];
    if (!std::isfinite(positions.back() - positions.front()) ||
        std::ranges::adjacent_find(positions, std::not_fn(std::less())) != positions.end())
      file.refuse("double precision cannot tell its positions apart");
  }
}

/// ESRI's and GeoClaw's marks, SRTM's, netCDF's defaults, Surfer's, and the largest numbers.
bool is_customary_mark(double value) {
  const double size = std::abs(value);
  if (size < 9999) return false;
  const auto is_near = [&](double mark) { return std::abs(size / mark - 1) < 1e-3; };
  return value == -9999 || value == -99999 || value == -32768 || value == -32767 ||
         is_near(9.96921e36) || is_near(1.70141e38) || is_near(3.40282e38) || size > 1.79e308;
}

void convert_values(Reading& reading, const DataFile& file) {
  if (reading.is_depth && !file.scale && same_ignoring_case(file.field, "b")) {
    tell(file,
         "holds depths, but b is a height; if they are positive downwards give scale = -1, "
         "and else scale = 1");
  }
  if (!file.scale && (is_in_feet(reading.value_unit) || reading.value_unit == "cm" ||
                      reading.value_unit == "mm")) {
    tell(file,
         fmt::format(
             "has values in {}, which are taken as they are; give scale, if only as scale = 1",
             reading.value_unit));
  }
  reading.read = [read = reading.read, file, guesses = !reading.declares_gaps](const Box& box) {
    std::vector<double> values = read(box);
    for (double& value : values) {
      // The file may hold the mark in single precision.
      const bool is_marked = file.nodata ? std::abs(value - *file.nodata) <= 6e-8 * std::abs(value)
                                         : guesses && is_customary_mark(value);
      if (is_marked || !std::isfinite(value)) {
        value = file.fill.value_or(NAN);
      } else if (file.scale || file.offset != 0) {
        value = file.scale.value_or(1) * value + file.offset;
      }
    }
    return values;
  };
}

/// Leaves out the missing samples, so that the interpolant passes over them.
void bridge_gaps(Reading& reading, const DataFile& file) {
  if (reading.axes.size() != 1) file.refuse("fill = \"linear\" is for profiles and series");
  std::vector<double> values = reading.read(reading.whole());
  std::vector<double>& positions = reading.along(0);
  std::size_t kept = 0;
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (std::isnan(values[n])) continue;
    positions[kept] = positions[n];
    values[kept++] = values[n];
  }
  if (kept < 2) file.refuse("has fewer than two values");
  reading.are_cells = reading.are_cells && kept == values.size();
  positions.resize(kept);
  reading.hold(std::move(values));
}

}  // namespace

Samples convert(Reading reading, const DataFile& file, const Grid& grid) {
  convert_positions(reading, file, grid);
  convert_values(reading, file);
  if (file.bridges_gaps) bridge_gaps(reading, file);
  if (reading.is_series() && reading.positions[0].size() < 2)
    file.refuse("needs at least two times");
  return static_cast<Samples&&>(reading);
}

}  // namespace sharpwave
