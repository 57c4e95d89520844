#include "data/dates.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <string>

#include "base/text.hpp"

namespace sharpwave {
namespace {

/// Takes the parts of a date off the front of a text in lower case.
struct DateScanner {
  std::string_view rest;

  bool take(std::string_view word) {
    if (!rest.starts_with(word)) return false;
    rest.remove_prefix(word.size());
    return true;
  }

  std::string_view take_while(bool (*belongs)(char), std::size_t most) {
    const std::string_view start = rest.substr(0, most);
    const std::string_view taken(start.begin(), std::ranges::find_if_not(start, belongs));
    rest.remove_prefix(taken.size());
    return taken;
  }

  void skip(std::string_view characters) {
    rest.remove_prefix(std::min(rest.find_first_not_of(characters), rest.size()));
  }

  /// -1 if there are no digits.
  int number(std::size_t most_digits) {
    const std::string_view digits = take_while(is_digit, most_digits);
    return digits.empty() ? -1 : std::stoi(std::string(digits));
  }
};

int month_named(std::string_view word) {
  constexpr std::array<std::string_view, 12> months{
      "january", "february", "march",     "april",   "may",      "june",
      "july",    "august",   "september", "october", "november", "december"};
  for (int n = 0; n < 12 && word.size() >= 3; ++n) {
    if (months[n].starts_with(word)) return n + 1;
  }
  return -1;
}

std::string_view without_weekday(std::string_view text) {
  DateScanner scanner{text};
  const std::string_view word = scanner.take_while(is_letter, 9);
  scanner.skip("., ");
  for (const std::string_view day :
       {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}) {
    if (word.size() >= 3 && day.starts_with(word)) return scanner.rest;
  }
  return text;
}

std::optional<long double> midnight_of(int year, int month, int day) {
  // The calendar's types keep only the lowest byte of a month or a day.
  if (year < 0 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return 86400.0L * std::chrono::sys_days(date).time_since_epoch().count();
}

std::optional<long double> take_date(DateScanner& text, DateOrder order) {
  if (text.rest.size() > 8 && text.rest[8] == 't' &&
      text.rest.find_first_not_of("0123456789") == 8) {
    const int year = text.number(4);
    const int month = text.number(2);
    return midnight_of(year, month, text.number(2));
  }
  std::array<int, 3> parts{};
  std::array<std::size_t, 3> lengths{};
  int named = -1;
  std::string marks;
  for (int n = 0; n < 3; ++n) {
    const std::size_t before = text.rest.size();
    if (!text.rest.empty() && is_letter(text.rest[0]) && named < 0) {
      named = n;
      parts[n] = month_named(text.take_while(is_letter, 9));
    } else {
      parts[n] = text.number(4);
      lengths[n] = before - text.rest.size();
    }
    if (parts[n] < 0) return std::nullopt;
    if (n == 2) break;
    marks += text.rest.substr(0, 1);
    text.skip("-/., ");
  }
  if (named == 2 || (named < 0 && marks != "--" && marks != "//" && marks != ".."))
    return std::nullopt;
  if (lengths[0] == 4) return midnight_of(parts[0], parts[1], parts[2]);
  if (lengths[2] != 2 && lengths[2] != 4) return std::nullopt;
  const int year = parts[2] + (lengths[2] == 4 ? 0 : parts[2] < 69 ? 2000 : 1900);  // as POSIX does
  const bool is_month_first =
      named >= 0 ? named == 0 : order == DateOrder::month_first && marks != "..";
  return midnight_of(year, parts[is_month_first ? 0 : 1], parts[is_month_first ? 1 : 0]);
}

/// Only after a date may the colons be left out.
std::optional<long double> take_clock(DateScanner& text, bool needs_colon) {
  int hours = text.number(2);
  const bool has_colon = text.take(":");
  const int minutes = text.number(2);
  long double seconds = 0;
  if (text.take(":") || !has_colon) seconds = text.number(2);
  if (!has_colon && seconds < 0) seconds = 0;
  if (text.take(".") || text.take(",")) {
    long double place = 1;
    for (const char digit : text.take_while(is_digit, 18)) seconds += (digit - '0') * (place /= 10);
  }
  text.skip(" ");
  if (const bool is_late = text.take("pm"); is_late || text.take("am")) {
    if (hours < 1 || hours > 12) return std::nullopt;
    hours = hours % 12 + (is_late ? 12 : 0);
  }
  if ((needs_colon && !has_colon) || hours < 0 || (!needs_colon && hours > 24) || minutes < 0 ||
      minutes > 59 || seconds < 0 || seconds >= 61)
    return std::nullopt;
  return 3600 * hours + 60 * minutes + seconds;
}

/// The seconds by which "cet", "+02:00" or "utc+2" is ahead of UTC; nothing for any other text.
std::optional<int> offset_of_zone(DateScanner text) {
  const std::string_view name = text.take_while(is_letter, 4);
  if (text.rest.empty()) return zone_named(name);
  if (!name.empty() && zone_named(name) != 0) return std::nullopt;
  const int sign = text.take("+") ? 1 : text.take("-") ? -1 : 0;
  const int hours = text.number(2);
  text.take(":");
  const int minutes = std::max(text.number(2), 0);
  if (sign == 0 || hours < 0 || hours > 14 || !text.rest.empty()) return std::nullopt;
  return sign * (3600 * hours + 60 * minutes);
}

}  // namespace

std::optional<int> zone_named(std::string_view name) {
  constexpr std::pair<std::string_view, int> zones[] = {
      {"z", 0},     {"utc", 0},   {"gmt", 0},  {"est", -5}, {"edt", -4},  {"cst", -6},
      {"cdt", -5},  {"mst", -7},  {"mdt", -6}, {"pst", -8}, {"pdt", -7},  {"akst", -9},
      {"akdt", -8}, {"hst", -10}, {"bst", 1},  {"cet", 1},  {"cest", 2},  {"mez", 1},
      {"mesz", 2},  {"eet", 2},   {"eest", 3}, {"jst", 9},  {"aest", 10}, {"aedt", 11},
      {"nzst", 12}, {"nzdt", 13}};
  for (const auto& [zone, hours] : zones) {
    if (same_ignoring_case(zone, name)) return 3600 * hours;
  }
  return std::nullopt;
}

std::optional<Moment> parse_moment(std::string_view text, DateOrder order) {
  if (text.size() < 4 || text.size() > 60) return std::nullopt;
  const std::string lower = lower_case(trim(text));
  DateScanner scanner{without_weekday(lower)};
  Moment moment;
  if (const auto date = take_date(scanner, order)) {
    moment.seconds = *date;
    moment.has_date = true;
    if (scanner.rest.empty()) return moment;
    if (is_digit(scanner.rest[0])) return std::nullopt;
    scanner.skip("t ,_");
  } else {
    scanner.rest = lower;
    const int days = scanner.number(6);  // pandas writes a duration as "2 days 03:00:00"
    if (days >= 0 && (scanner.take(" days") || scanner.take(" day"))) {
      moment.seconds = 86400.0L * days;
      scanner.skip(", ");
    } else {
      scanner.rest = lower;
    }
  }
  const auto clock = take_clock(scanner, !moment.has_date);
  if (!clock) return std::nullopt;
  scanner.skip(" ");
  moment.has_clock = true;
  moment.has_zone = !scanner.rest.empty();
  const auto offset = moment.has_zone ? offset_of_zone(scanner) : 0;
  if (!offset) return std::nullopt;
  moment.zone_offset = *offset;
  moment.seconds = moment.seconds + *clock - *offset;
  return moment;
}

std::optional<Moment> parse_moment(std::string_view text) {
  const auto moment = parse_moment(text, DateOrder::day_first);
  return moment ? moment : parse_moment(text, DateOrder::month_first);
}

}  // namespace sharpwave
