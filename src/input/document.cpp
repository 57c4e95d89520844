#include "input/document.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <sstream>

#include "input/read_parts.hpp"

namespace sharpwave {
namespace {

constexpr std::string_view override_source = "--set";
constexpr std::size_t max_key_parts = 16;

std::string line_of(const std::string& text, std::size_t number) {
  std::istringstream lines(text);
  std::string line;
  while (number-- > 0) std::getline(lines, line);
  return line.substr(0, 2000);
}

/// What stands outside the quotes of a line, before any comment.
struct Unquoted {
  std::string text;
  char open_quote = 0;         // that the line does not close
  bool has_backslash = false;  // between double quotes
};

Unquoted outside_quotes(const std::string& line) {
  Unquoted found;
  for (const char c : line) {
    if (found.open_quote == 0 && c == '#') break;
    if (found.open_quote == 0) found.text += c;
    found.has_backslash = found.has_backslash || (found.open_quote == '"' && c == '\\');
    if (c == found.open_quote) {
      found.open_quote = 0;
    } else if (found.open_quote == 0 && (c == '"' || c == '\'')) {
      found.open_quote = c;
    }
  }
  return found;
}

/// The usual slips, in plainer words than the parser's; empty if the line shows none.
std::string name_slip(const std::string& line) {
  const Unquoted outside = outside_quotes(line);
  const std::string lookalike = name_lookalike(outside.open_quote == 0 ? outside.text : line);
  if (!lookalike.empty()) return lookalike;
  if (outside.has_backslash)
    return "a backslash between double quotes begins an escape; write / or use single quotes";
  if (outside.open_quote != 0)
    return "a quote is missing: text begins and ends with the same kind, on one line";
  if (!match(outside.text, ".*=[[:space:]]*[-+]?[0-9]+,[0-9].*").empty())
    return "a number has a decimal comma; write a point, as in 0.5";
  if (!match(outside.text, ".*([=,[ -][.][0-9]|[0-9][.]([], }e]|$)).*").empty())
    return "a decimal point needs a digit on each side, as in 0.5 or 1.0";
  const Names value = match(outside.text, "[^=]*= *([A-Za-z_(][^\"']*|[-0-9.]+ *[*/^][^\"']*)");
  if (!value.empty() && index_ignoring_case({"true", "false"}, trim(value[1])) < 0)
    return "quotes are missing: a name or a formula stands between them";
  return "";
}

[[noreturn]] void refuse_syntax(const toml::parse_error& error, const std::string& text,
                                const std::string& file) {
  const std::string line = line_of(text, error.source().begin.line);
  std::string reason(error.description());
  if (reason.find("utf-8") != std::string::npos) {
    reason = "this is not UTF-8 or UTF-16 text, and its code page cannot be told; save it as UTF-8";
  } else {
    const std::string slip = reason.find("redefine") == std::string::npos ? name_slip(line) : "";
    reason = (slip.empty() ? reason : slip) + "\n    " + excerpt(line, 200);
  }
  Origin{file, static_cast<int>(error.source().begin.line), ""}.refuse(reason);
}

/// The parser descends once for each part of a dotted key, and thousands would overflow its stack.
void limit_key_depth(const std::string& text, const std::string& file) {
  std::istringstream lines(text);
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    std::size_t dots = 0;
    for (const char c : line.substr(0, line.find('#'))) {
      if (c == '.' && ++dots > 64 * max_key_parts) {
        Origin{file, number, ""}.refuse("a key has too many parts");
      }
      if (c == ',' || c == '=' || c == '(' || c == '*' || c == '+') dots = 0;
    }
  }
}

bool is_override(const toml::node& node) {
  return node.source().path && *node.source().path == override_source;
}

Setting convert(const toml::node& node, const std::string& name, Origin origin,
                const std::string& file) {
  Setting setting;
  setting.is_override = is_override(node);
  if (node.source().path) {
    origin.file = setting.is_override ? file + " (--set)" : file;
    origin.line = setting.is_override ? 0 : static_cast<int>(node.source().begin.line);
  }
  setting.name = name;
  setting.origin = origin;
  if (const auto* table = node.as_table()) {
    setting.type = Setting::Type::table;
    for (const auto& [key, child] : *table) {
      Origin inner = origin;
      inner.key += (origin.key.empty() ? "" : ".") + std::string(key.str());
      setting.children.push_back(convert(child, std::string(key.str()), inner, file));
    }
  } else if (const auto* array = node.as_array()) {
    setting.type = Setting::Type::list;
    for (const auto& child : *array) setting.children.push_back(convert(child, name, origin, file));
  } else if (const auto* text = node.as_string()) {
    setting.type = Setting::Type::text;
    setting.text_value = text->get();
  } else if (const auto* flag = node.as_boolean()) {
    setting.type = Setting::Type::flag;
    setting.number_value = flag->get() ? 1 : 0;
  } else if (const auto* integer = node.as_integer()) {
    setting.type = Setting::Type::integer;
    setting.number_value = static_cast<double>(integer->get());
  } else if (const auto* real = node.as_floating_point()) {
    setting.type = Setting::Type::real;
    setting.number_value = real->get();
  } else {
    setting.type = Setting::Type::date;
    std::ostringstream written;
    if (const auto* date = node.as_date()) written << date->get();
    if (const auto* time = node.as_time()) written << time->get();
    if (const auto* both = node.as_date_time()) written << both->get();
    setting.text_value = written.str();
  }
  return setting;
}

/// The key as the table already spells it.
std::string spelling_in(const toml::table& table, const std::string& key) {
  if (table.contains(key)) return key;
  for (const auto& entry : table) {
    if (same_ignoring_case(entry.first.str(), key)) return std::string(entry.first.str());
  }
  return key;
}

/// A table whose one key, "value", holds what the text says.
toml::table parse_value(std::string_view text) {
  try {
    auto parsed = toml::parse(fmt::format("value = {}", text), override_source);
    if (parsed.size() == 1) return parsed;
  } catch (const toml::parse_error&) {  // then it is text
  }
  auto parsed = toml::parse("value = ''", override_source);
  parsed.get("value")->as_string()->get() = text;
  return parsed;
}

Names displaced_by(const std::string& key, const toml::node& value) {
  if (key == "output.frames") return {"times"};
  if (key == "output.times") return {"frames"};
  if (key != "scheme.method") return {};
  if (same_ignoring_case(value.value_or(std::string()), "weno")) return classic_keys;
  Names keys = weno_keys;
  keys.emplace_back("cfl");
  return keys;
}

void apply_override(const std::string& assignment, toml::table& root) {
  const Origin origin{"--set " + assignment, 0, ""};
  const auto equals = assignment.find('=');
  Names path;
  std::istringstream parts(assignment.substr(0, equals) + ".");
  for (std::string part; std::getline(parts, part, '.');) path.emplace_back(trim(part));
  if (equals == std::string::npos || path.size() > max_key_parts ||
      !std::ranges::all_of(path, is_identifier)) {
    origin.refuse("expected key=value, as in --set 'grid.cells=[400,200]'");
  }

  toml::table* table = &root;
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const std::string key = spelling_in(*table, path[i]);
    if (!table->contains(key)) table->insert(key, std::move(*parse_value("{}").get("value")));
    table = table->get(key)->as_table();
    if (table == nullptr) origin.refuse(fmt::format("'{}' is not a table; set it as a whole", key));
  }
  // Definitions differ by letter case, as the names in formulas do.
  const bool is_definition = same_ignoring_case(path[0], "define");
  const std::string key = is_definition ? path.back() : spelling_in(*table, path.back());
  const std::string_view text = trim(std::string_view(assignment).substr(equals + 1));
  auto value = parse_value(text);
  if (text.starts_with("{") && !value.get("value")->is_table() &&
      !same_ignoring_case(key, "title")) {
    const std::string slip = name_slip(std::string(text.substr(0, text.rfind('}'))));
    origin.refuse("this is no TOML table; " +
                  (slip.empty() ? "write it as {file=\"bed.csv\", scale=-1}" : slip));
  }
  table->insert_or_assign(key, std::move(*value.get("value")));

  // An override has no other way to remove the file's keys that would conflict with it.
  for (const std::string& displaced : displaced_by(lower_case(join(path, ".")), *table->get(key))) {
    const toml::node* old = table->get(spelling_in(*table, displaced));
    if (old != nullptr && !is_override(*old)) table->erase(spelling_in(*table, displaced));
  }
}

std::string in_quotes(const std::string& text) {
  std::ostringstream out;
  out << toml::toml_formatter(toml::value(text), toml::format_flags::allow_unicode_strings);
  return out.str();
}

std::string value_of(const Setting& setting);

Names assignments_of(const Setting& table) {
  Names lines;
  for (const Setting& entry : table.children) {
    lines.push_back((is_identifier(entry.name) ? entry.name : in_quotes(entry.name)) + " = " +
                    value_of(entry));
  }
  return lines;
}

std::string value_of(const Setting& setting) {
  if (setting.type == Setting::Type::integer) return fmt::format("{:.0f}", setting.number_value);
  if (setting.type == Setting::Type::real) return fmt::format("{}", setting.number_value);
  if (setting.type == Setting::Type::flag) return setting.flag() ? "true" : "false";
  if (setting.type == Setting::Type::table) return "{ " + join(assignments_of(setting)) + " }";
  if (setting.type != Setting::Type::list) return in_quotes(setting.text_value);
  Names entries;
  for (const Setting& entry : setting.children) entries.push_back(value_of(entry));
  return "[" + join(entries) + "]";
}

}  // namespace

Setting parse_toml(const std::string& text, const std::string& file, const Names& overrides) {
  limit_key_depth(text, file);
  toml::table root;
  try {
    root = toml::parse(text, file);
  } catch (const toml::parse_error& error) {
    refuse_syntax(error, text, file);
  }
  for (const std::string& assignment : overrides) apply_override(assignment, root);
  return convert(root, "", {file, 1, ""}, file);
}

Setting read_toml(const std::filesystem::path& file) {
  return parse_toml(read_text(file, max_problem_bytes), file.string());
}

std::string write_toml(const Setting& root, const Names& sections) {
  std::string text;
  for (const std::string& name : sections) {
    const Setting section = root[name];
    if (section.type == Setting::Type::table) {
      text += fmt::format("\n[{}]\n{}\n", name, join(assignments_of(section), "\n"));
    } else if (section.type == Setting::Type::list) {
      for (const Setting& table : section.children)
        text += fmt::format("\n[[{}]]\n{}\n", name, join(assignments_of(table), "\n"));
    } else if (section.given()) {
      text += fmt::format("{} = {}\n", name, value_of(section));
    }
  }
  return text;
}

}  // namespace sharpwave
