// What the reader of a format finds in a file.
#pragma once

#include "data/dates.hpp"
#include "grid/samples.hpp"

namespace sharpwave {

constexpr std::uintmax_t max_data_bytes = std::uintmax_t{4} << 30U;

/// Samples as the file has them, and what it says about them.
struct Reading : Samples {
  enum class Degrees { no, perhaps, yes };

  Degrees degrees = Degrees::no;  // whether x and y are longitude and latitude
  std::string unit;               // of the coordinates, if it names one
  std::string value_unit;
  std::optional<Moment> epoch;  // if the times are seconds after it
  bool declares_gaps = false;   // so that -9999 is no mark of missing data, unless it says so
  bool is_depth = false;        // positive downwards

  bool fits_on_globe() const {
    return positions[0].front() >= -361 && positions[0].back() <= 361 &&
           positions[1].front() >= -91 && positions[1].back() <= 91;
  }
};

/// Applies the problem's keys to the positions and the values.
Samples convert(Reading reading, const DataFile& file, const Grid& grid);

}  // namespace sharpwave
