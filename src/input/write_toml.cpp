#include "input/write_toml.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <sstream>

namespace sharpwave {
namespace {

std::string in_quotes(const std::string& text) {
  std::ostringstream out;
  out << toml::toml_formatter(toml::value(text), toml::format_flags::allow_unicode_strings);
  return out.str();
}

std::string value_of(const Setting& setting);

Names lines_of(const Setting& table) {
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
  if (setting.type == Setting::Type::table) return "{ " + join(lines_of(setting)) + " }";
  if (setting.type != Setting::Type::list) return in_quotes(setting.text_value);
  Names entries;
  for (const Setting& entry : setting.children) entries.push_back(value_of(entry));
  return "[" + join(entries) + "]";
}

}  // namespace

std::string write_toml(const Setting& root, const Names& sections) {
  std::string text;
  for (const std::string& name : sections) {
    const Setting section = root[name];
    if (section.type == Setting::Type::table) {
      text += fmt::format("\n[{}]\n{}\n", name, join(lines_of(section), "\n"));
    } else if (section.type == Setting::Type::list) {
      for (const Setting& table : section.children)
        text += fmt::format("\n[[{}]]\n{}\n", name, join(lines_of(table), "\n"));
    } else if (section.given()) {
      text += fmt::format("{} = {}\n", name, value_of(section));
    }
  }
  return text;
}

}  // namespace sharpwave
