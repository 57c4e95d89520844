#include "study/study_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/json.hpp"
#include "study/orders.hpp"

namespace sharpwave {
namespace {

std::string compact(const Grid& grid) {
  return fmt::format("{}", fmt::join(grid.cells.entries, grid.cells.entries + grid.dimension, "x"));
}

}  // namespace

std::string table_header(const StudyResult& result) {
  std::string line = fmt::format("{:<21} {:>11}  {:<9}", "scheme", "cells", "variable");
  for (const char* norm : norm_names) line += fmt::format("{:>11}{:>7}", norm, "order");
  return fmt::format("Errors at t = {}; reference: {}\n{}{:>10}\n", result.time, result.reference,
                     line, "seconds");
}

std::string table_lines(const StudyRow& row) {
  std::string text;
  for (const VariableErrors& entry : row.variables) {
    const bool is_first = text.empty();
    text += fmt::format("{:<21} {:>11}  {:<9}", is_first ? row.scheme : "",
                        is_first ? compact(row.grid) : "", entry.variable);
    for (std::size_t norm = 0; norm < norm_names.size(); ++norm) {
      const auto& order = entry.orders[norm];
      text += fmt::format("{:>11.3e}{:>7}", entry.errors[norm],
                          order ? fmt::format("{:.2f}", *order) : "-");
    }
    if (is_first || !entry.limit.empty())
      text += fmt::format("{:>10}", is_first ? fmt::format("{:.3g}", row.seconds) : "");
    text += entry.limit.empty() ? "\n" : "  limited by " + entry.limit + "\n";
  }
  return text;
}

std::string table_advice(const StudyResult& result) {
  namespace notes = order_notes;
  const std::pair<const char*, const char*> advice[] = {
      {"time error",
       "The integrator's time error is lowering the order: add --shrink-step, or lower scheme.cfl "
       "or time.dt."},
      {notes::round_off, "Errors have reached round-off: finer grids will not show the order."},
      {notes::reference,
       "The reference is too near these grids, and its own error is part of theirs. An order "
       "allows for that, or is left out: take a finer reference."},
      {"cell averaging",
       "An output field is computed from cell averages, which is of second order whatever the "
       "scheme: judge the scheme by the variables."},
      {notes::jump,
       "The error is that of a few cells at a jump, where the max norm has no order: judge by L1."},
      {notes::close_grids, "At a jump, grids this close give no order: refine by 1.5 or more."},
      {notes::uneven_axes, "The axes are refined by different factors, which gives no one order."},
      {notes::some_axes,
       "Only some axes are refined. The order is by their cell size, and the error along the "
       "others stays."},
      {notes::not_falling,
       "Some errors do not fall: the grids are too coarse, or the runs tend to another solution "
       "than the reference."}};
  const auto is_finest = [&](const StudyRow& row) {
    return &row == &result.rows.back() || (&row + 1)->scheme != row.scheme;
  };
  std::string text;
  for (const auto& [cause, line] : advice) {
    Names variables;
    for (const StudyRow& row : result.rows) {
      for (const VariableErrors& entry : row.variables) {
        // What held back the coarse grids says nothing of the order on the fine ones.
        const bool applies =
            (entry.limit == cause && (is_finest(row) || entry.limit != "time error")) ||
            std::ranges::count(entry.notes, cause) > 0;
        if (applies && index_of(variables, entry.variable) < 0) variables.push_back(entry.variable);
      }
    }
    if (!variables.empty()) text += fmt::format("{}: {}\n", join(variables), line);
  }
  return text;
}

std::string csv_header() {
  return "scheme,cells,variable,L1,L1_order,L2,L2_order,max,max_order,steps,seconds,limited_by\n";
}

// No cell holds a user's text: variables are identifiers, and the rest is the program's own.
std::string csv_lines(const StudyRow& row) {
  std::string text;
  for (const VariableErrors& entry : row.variables) {
    text += fmt::format("{},{},{}", row.scheme, compact(row.grid), entry.variable);
    for (std::size_t norm = 0; norm < norm_names.size(); ++norm) {
      const auto& order = entry.orders[norm];
      text += fmt::format(",{},{}", entry.errors[norm], order ? fmt::format("{:.4f}", *order) : "");
    }
    text += fmt::format(",{},{},{}\n", row.steps, row.seconds, entry.limit);
  }
  return text;
}

std::string to_json(const StudyResult& result) {
  Json rows = Json::array();
  for (const StudyRow& row : result.rows) {
    const int* cells = row.grid.cells.entries;
    Json object{{"scheme", row.scheme},
                {"cells", std::vector<int>(cells, cells + row.grid.dimension)},
                {"steps", row.steps},
                {"seconds", row.seconds},
                {"limited_by", Json::object()},
                {"notes", Json::object()}};
    for (const VariableErrors& entry : row.variables) {
      for (std::size_t norm = 0; norm < norm_names.size(); ++norm) {
        object["errors"][entry.variable][norm_names[norm]] = entry.errors[norm];
        object["orders"][entry.variable][norm_names[norm]] =
            entry.orders[norm] ? Json(*entry.orders[norm]) : Json();
        if (!entry.notes[norm].empty())
          object["notes"][entry.variable][norm_names[norm]] = entry.notes[norm];
      }
      if (!entry.limit.empty()) object["limited_by"][entry.variable] = entry.limit;
    }
    rows.push_back(object);
  }
  const Json object{{"title", result.title},
                    {"time", result.time},
                    {"reference", result.reference},
                    {"complete", result.complete},
                    {"rows", rows}};
  return to_line(object);
}

}  // namespace sharpwave
