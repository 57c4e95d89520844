// The columns of a table that together give a date or a clock time.
#pragma once

#include "data/table.hpp"

namespace sharpwave {

struct TimeColumns {
  enum class Form {
    written,  // 2024-05-01 12:00, perhaps in two columns
    digits,   // 202405011200
    parts     // year, month, day and perhaps hour, minute and second
  };

  Form form = Form::written;
  std::vector<int> columns;  // empty if there are none
  int zone = -1;             // a column that names the time zone
};

/// The first such columns; or those that include `stated`, unless that is -1.
TimeColumns find_time_columns(const Table& table, int stated);

/// Seconds after `first`, which is set.
std::vector<double> read_times(const Table& table, const TimeColumns& time, Moment& first);

}  // namespace sharpwave
