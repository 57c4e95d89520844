#include "input/data_file.hpp"

#include <fmt/format.h>

#include "data/open.hpp"

namespace sharpwave {
namespace {

Point read_point(const Setting& list, int dimension) {
  if (static_cast<int>(list.list().size()) != dimension)
    list.expected(fmt::format("a list of {}", dimension));
  Point point{};
  for (int axis = 0; axis < dimension; ++axis) point[axis] = list.children[axis].number();
  return point;
}

void anchor(Setting& table, const std::string& key, const std::filesystem::path& folder) {
  for (Setting& entry : table.children) {
    if (entry.type == Setting::Type::text && same_ignoring_case(entry.name, key)) {
      entry.text_value = std::filesystem::absolute(folder / entry.text_value).string();
    }
  }
}

void anchor_files(Setting& table, const std::filesystem::path& folder) {
  for (Setting& entry : table.children) {
    anchor(entry, "file", folder);
    anchor_files(entry, folder);
  }
}

}  // namespace

DataFile read_data_file(const Setting& table, int dimension) {
  table.allow_only(dimension == 0 ? Names{"file", "column"}
                                  : Names{"file", "column", "dataset", "lower", "upper"});
  DataFile file;
  file.origin = table.origin;
  file.path = table["file"].text();
  file.field = table.name;
  file.open = open_samples;
  if (table["dataset"].given()) file.dataset = table["dataset"].text();
  if (const Setting column = table["column"]; column.is_number()) {
    file.column_number = static_cast<int>(column.integer(1, 10000));
  } else if (column.given()) {
    file.column = column.text();
  }
  if (table["lower"].given() || table["upper"].given()) {
    file.bounds = {read_point(table["lower"], dimension), read_point(table["upper"], dimension)};
    for (int axis = 0; axis < dimension; ++axis) {
      if (file.bounds->second[axis] <= file.bounds->first[axis])
        table["upper"].refuse("must be above lower");
    }
  }
  return file;
}

void anchor_paths(Setting& root, const std::filesystem::path& folder) {
  for (Setting& section : root.children) {
    if (same_ignoring_case(section.name, "equation")) {
      for (const char* key : {"library", "header"}) anchor(section, key, folder);
    }
    anchor_files(section, folder);
  }
}

}  // namespace sharpwave
