#include "data/time_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace sharpwave {
namespace {

std::string spelt_out(std::string_view digits) {
  if ((digits.size() != 8 && digits.size() != 12 && digits.size() != 14) ||
      !std::ranges::all_of(digits, is_digit) || digits < "1800" || digits > "2200")
    return "";
  return fmt::format("{}T{:0<6}", digits.substr(0, 8), digits.substr(8));
}

TimeColumns time_columns_from(const Table& table, int first) {
  const Heading heading = table.heading(first);
  TimeColumns time;
  if (table.kind(first) == CellKind::moment) {
    time.columns = {first};
    const auto date = parse_moment(table.example(first));
    int next = first + 1;
    if (next < table.columns() && table.kind(next) == CellKind::text) ++next;  // a weekday
    if (date && !date->has_clock && next < table.columns() && table.kind(next) == CellKind::moment)
      time.columns.push_back(next);
  } else if (const std::string& digits = table.example(first); parse_moment(spelt_out(digits))) {
    if (digits.size() > 8 || heading.stem == "date") time = {TimeColumns::Form::digits, {first}};
  } else {
    const Names parts[] = {{"year", "yyyy", "yy", "yr"},  {"month", "mm", "mo"},
                           {"day", "dd", "dy"},           {"hour", "hh", "hr"},
                           {"minute", "mm", "mn", "min"}, {"second", "ss", "sec"}};
    time.form = TimeColumns::Form::parts;
    for (int n = 0; n < 6 && first + n < table.columns() &&
                    index_of(parts[n], table.heading(first + n).name) >= 0;
         ++n)
      time.columns.push_back(first + n);
    if (time.columns.size() < 3) time.columns.clear();
  }
  return time;
}

std::string text_of_time(const Cells& cells, const TimeColumns& time) {
  std::array<std::string_view, 6> parts{"", "", "", "0", "0", "0"};
  for (std::size_t n = 0; n < time.columns.size(); ++n) parts[n] = cells[time.columns[n]];
  std::string text(trim(fmt::format("{} {}", parts[0], parts[1])));
  if (time.form == TimeColumns::Form::digits && !spelt_out(text).empty()) text = spelt_out(text);
  if (time.form == TimeColumns::Form::parts) {
    const char* century = parts[0].size() != 2 ? "" : parts[0] < "69" ? "20" : "19";
    text = fmt::format("{}{}-{}-{} {}:{}:{}", century, parts[0], parts[1], parts[2], parts[3],
                       parts[4], parts[5]);
  }
  return time.zone < 0 ? text : text + " " + std::string(cells[time.zone]);
}

/// The times of a table, if its dates are in this order.
struct TimesInOrder {
  DateOrder order;
  std::vector<double> times{};
  Moment first{};
  bool has_failed = false;
  double days = 0;  // that a clock with no date has passed through

  void add(const std::string& text) {
    const auto moment = parse_moment(text, order);
    if (moment && times.empty()) first = *moment;
    has_failed = has_failed || !moment || moment->has_date != first.has_date ||
                 moment->has_zone != first.has_zone;
    if (has_failed) return;
    const auto seconds = static_cast<double>(moment->seconds - first.seconds);
    if (!first.has_date && !times.empty() && seconds + 86400 * days < times.back() - 43200) ++days;
    times.push_back(seconds + 86400 * days);
  }
};

}  // namespace

TimeColumns find_time_columns(const Table& table, int stated) {
  for (int first = 0; first < table.columns(); ++first) {
    TimeColumns time = time_columns_from(table, first);
    if (time.columns.empty() || (stated >= 0 && std::ranges::count(time.columns, stated) == 0))
      continue;
    const auto alone = parse_moment(text_of_time(table.example_row(), time));
    for (int c = time.columns.back() + 1;
         c < table.columns() && alone && alone->has_clock && !alone->has_zone; ++c) {
      if (time.zone < 0 && table.example(c).size() > 1 && zone_named(table.example(c)))
        time.zone = c;
    }
    return time;
  }
  return {};
}

std::vector<double> read_times(const Table& table, const TimeColumns& time, Moment& first) {
  TimesInOrder day_first{DateOrder::day_first};
  TimesInOrder month_first{DateOrder::month_first};
  table.for_rows([&](const Cells& cells, const Line& line) {
    const std::string text = text_of_time(cells, time);
    day_first.add(text);
    month_first.add(text);
    const bool lacks_part =
        std::ranges::any_of(time.columns, [&](int c) { return cells[c].empty(); });
    if (!lacks_part && (!day_first.has_failed || !month_first.has_failed)) return;
    table.origin(line.number)
        .refuse(fmt::format(
            "'{}' is not {}{}", excerpt(text, 60),
            parse_moment(text) ? "written like the times above it" : "a date or a time",
            count_values(cells) == 0 ? "; if the line is a note, begin it with #" : ""));
  });

  const TimesInOrder& chosen = day_first.has_failed ? month_first : day_first;
  first = chosen.first;
  if (!day_first.has_failed && !month_first.has_failed) {
    if (day_first.times != month_first.times)
      table.origin().refuse(
          "its dates could have the day or the month first; write them as 2024-05-01");
    first.is_ambiguous = day_first.first.seconds != month_first.first.seconds;
  }
  return chosen.times;
}

}  // namespace sharpwave
