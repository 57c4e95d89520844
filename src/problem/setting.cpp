#include "problem/setting.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sharpwave {
namespace {

std::string describe(const Setting& setting) {
  switch (setting.type) {
    case Setting::Type::integer:
      return fmt::format("{}", setting.number_value);
    case Setting::Type::real:
      return fmt::format("{:#}", setting.number_value);
    case Setting::Type::text:
      return fmt::format("the text \"{}\"", setting.text_value);
    case Setting::Type::flag:
      return setting.number_value != 0 ? "true" : "false";
    case Setting::Type::list:
      return fmt::format("a list of {}", setting.children.size());
    case Setting::Type::table:
      return "a table";
    default:
      return "a date or a time";
  }
}

}  // namespace

void Setting::expected(const std::string& what) const {
  const std::string lookalike =
      name_lookalike(text_value);  // --set takes all that is not TOML for text
  refuse(given() ? fmt::format("expected {}, but found {}{}", what, describe(*this),
                               lookalike.empty() ? "" : "; " + lookalike)
                 : fmt::format("is missing; expected {}", what));
}

std::vector<Setting> Setting::entries() const {
  if (given() && type != Type::table) expected("a table");
  return children;
}

Setting Setting::operator[](std::string_view key) const {
  if (given() && type != Type::table) expected("a table");
  const Setting* found = nullptr;
  for (const Setting& entry : children) {
    if (!same_ignoring_case(entry.name, key)) continue;
    if (found != nullptr) {
      entry.refuse(
          fmt::format("is given twice, also as '{}'; keys ignore letter case", found->name));
    }
    found = &entry;
  }
  if (found != nullptr) return *found;
  Setting absent;
  absent.name = key;
  absent.origin = origin;
  absent.origin.key += (origin.key.empty() ? "" : ".") + absent.name;
  return absent;
}

void Setting::allow_only(const Names& keys) const {
  for (const Setting& entry : entries()) {
    if (index_ignoring_case(keys, entry.name) < 0) {
      entry.refuse("unknown key; " + suggest(entry.name, keys));
    }
  }
}

double Setting::number() const {
  if (type == Type::text && evaluate) return evaluate(*this);
  if (!is_number() || !std::isfinite(number_value)) expected("a finite number");
  return number_value;
}

double Setting::positive_number() const {
  if ((!is_number() && !evaluate) || number() <= 0) expected("a positive number");
  return number();
}

std::int64_t Setting::integer(std::int64_t least, std::int64_t most) const {
  if (!is_number() || number_value != std::floor(number_value) ||
      number_value < static_cast<double>(least) || number_value > static_cast<double>(most)) {
    expected(fmt::format("a whole number from {} to {}", least, most));
  }
  return static_cast<std::int64_t>(number_value);
}

bool Setting::flag() const {
  if (type != Type::flag) expected("true or false");
  return number_value != 0;
}

std::string Setting::text() const {
  if (type != Type::text) expected("text in quotes");
  return text_value;
}

std::vector<Setting> Setting::list() const {
  if (type != Type::list) expected("a list in square brackets");
  return children;
}

std::vector<Setting> Setting::tables() const {
  if (given() && type != Type::list) expected(fmt::format("tables headed [[{}]]", name));
  return children;
}

int Setting::choice(const Names& options) const {
  if (type != Type::text) expected("one of: " + join(options));
  const int index = index_ignoring_case(options, trim(text_value));
  if (index < 0) {
    const std::string lookalike = name_lookalike(text_value);
    refuse(fmt::format("unknown value '{}'; {}", text_value,
                       lookalike.empty() ? suggest(text_value, options) : lookalike));
  }
  return index;
}

}  // namespace sharpwave
