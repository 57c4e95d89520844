// Dates and clock times, as loggers and spreadsheets write them.
#pragma once

#include <optional>
#include <string_view>

namespace sharpwave {

struct Moment {
  /// Since 1970 in UTC, or since midnight if there is no date. A double would lose microseconds.
  long double seconds = 0;
  bool has_date = false;
  bool has_clock = false;
  bool has_zone = false;
  int zone_offset = 0;        // in seconds
  bool is_ambiguous = false;  // its day and its month could be the other way round
};

/// How to read 01/02/2024.
enum class DateOrder { day_first, month_first };

/// The seconds by which UTC, EDT, CET or the like is ahead of UTC. CST is the American one.
std::optional<int> zone_named(std::string_view name);

/// Reads the whole of a text: 2024-05-01T12:00:05.5+02:00, 2024/5/1 12:00, 01.05.2024, 5/1/24
/// 1:00 PM, 1 May 2024, 20240501T120005Z or 12:00:05.
std::optional<Moment> parse_moment(std::string_view text, DateOrder order);
/// In whichever order gives one.
std::optional<Moment> parse_moment(std::string_view text);

}  // namespace sharpwave
