// The files that a problem names.
#include <fmt/format.h>

#include <algorithm>

#include "base/files.hpp"
#include "base/notice.hpp"
#include "input/read_parts.hpp"

namespace sharpwave {
namespace {

/// The longest end of the path that names a file in the folder, or in one above it.
Path find_moved(const Path& old, const Path& folder) {
  const Path normal = old.lexically_normal();
  std::error_code ignored;
  for (auto first = std::next(normal.begin()); first != normal.end(); ++first) {
    Path end;
    for (auto part = first; part != normal.end(); ++part) end /= *part;
    for (Path above = std::filesystem::weakly_canonical(folder, ignored); above.has_relative_path();
         above = above.parent_path()) {
      if (std::filesystem::is_regular_file(above / end, ignored)) return above / end;
    }
  }
  return {};
}

/// A problem may have been written on Windows.
std::string with_plain_slashes(const Setting& entry, const Path& folder) {
  std::string name = entry.text_value;
  if (is_taken(folder / name)) return name;
  if (std::ranges::any_of(name, [](unsigned char c) { return c < ' '; }))
    entry.refuse("a backslash between double quotes begins an escape; write / in a path");
  std::ranges::replace(name, '\\', '/');
  return name;
}

struct Anchor {
  Path folder;
  bool may_have_moved;
  std::vector<InputFile> files{};

  void key_of(Setting& table, const std::string& key) {
    for (Setting& entry : table.children) {
      if (entry.type != Setting::Type::text || !same_ignoring_case(entry.name, key)) continue;
      Path path = folder / with_plain_slashes(entry, folder);
      if (may_have_moved && !entry.is_override && !is_taken(path)) {
        const Path found = find_moved(path, folder);
        if (found.empty()) {
          entry.refuse(fmt::format("{} is gone; put it beside this file, or give its new path",
                                   path.string()));
        }
        notice(fmt::format("{} is gone, so {} is read", path.string(), found.string()));
        path = found;
      }
      entry.text_value = path.string();
      files.push_back({lower_case(entry.origin.key), path});
    }
  }

  void files_in(Setting& table) {
    for (Setting& entry : table.children) {
      key_of(entry, "file");
      files_in(entry);
    }
  }
};

}  // namespace

std::vector<InputFile> anchor_paths(Setting& root, const Path& folder, bool may_have_moved) {
  Anchor anchor{
      folder.empty() ? std::filesystem::current_path() : std::filesystem::absolute(folder),
      may_have_moved};
  for (Setting& section : root.children) {
    if (same_ignoring_case(section.name, "equation")) {
      for (const char* key : {"library", "header"}) anchor.key_of(section, key);
    }
    anchor.files_in(section);
  }
  return anchor.files;
}

}  // namespace sharpwave
