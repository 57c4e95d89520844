#include "clawpack/constants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstdint>

namespace sharpwave {
namespace {

const Names fortran_types{"integer", "real4", "integer1", "integer2", "integer8"};

std::vector<Setting> one_or_many(const Setting& setting) {
  return setting.type == Setting::Type::list ? setting.list() : std::vector{setting};
}

/// Fortran starts each member of a block at a multiple of its size.
template <class Number>
void append_number(Constants& constants, const Setting& setting, Number value) {
  const std::size_t offset =
      (constants.bytes.size() + sizeof value - 1) / sizeof value * sizeof value;
  constants.entries.push_back({std::is_floating_point_v<Number>, offset, sizeof value,
                               static_cast<double>(value), setting.origin});
  constants.bytes.resize(offset);
  constants.bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

template <class Integer>
void append_integer(Constants& constants, const Setting& setting) {
  // A setting holds its number as a double.
  const auto most = std::min<std::int64_t>(std::numeric_limits<Integer>::max(), 1LL << 53U);
  append_number(constants, setting, static_cast<Integer>(setting.integer(-most - 1, most)));
}

void append_typed(Constants& constants, const std::string& type, const Setting& setting) {
  if (type == "integer1") return append_integer<std::int8_t>(constants, setting);
  if (type == "integer2") return append_integer<std::int16_t>(constants, setting);
  if (type == "integer8") return append_integer<std::int64_t>(constants, setting);
  if (type == "integer") return append_integer<std::int32_t>(constants, setting);
  if (std::abs(setting.number()) > FLT_MAX) setting.expected("a number that real*4 can hold");
  append_number(constants, setting, static_cast<float>(setting.number()));
}

void append_entry(Constants& constants, const Setting& entry) {
  if (entry.type == Setting::Type::flag)
    return append_number(constants, entry, std::int32_t{entry.flag() ? 1 : 0});
  if (entry.type != Setting::Type::table) return append_number(constants, entry, entry.number());
  entry.allow_only(fortran_types);
  if (entry.children.size() != 1) entry.expected("one type with its value, as in { integer = 2 }");
  for (const Setting& value : one_or_many(entry.children[0]))
    append_typed(constants, lower_case(entry.children[0].name), value);
}

/// A compiler may pad a block to a multiple of its widest member.
void check_size(const Constants& constants) {
  const Global& global = *constants.global;
  std::size_t widest = 1;
  for (const Constants::Entry& entry : constants.entries) widest = std::max(widest, entry.bytes);
  const std::size_t given = constants.bytes.size();
  if (global.bytes == given || global.bytes == (given + widest - 1) / widest * widest) return;
  const std::string in_doubles =
      global.bytes % sizeof(double) == 0
          ? fmt::format("{} numbers of double precision, or ", global.bytes / sizeof(double))
          : "";
  constants.origin.refuse(
      fmt::format("the library's {} holds {}{} bytes, but this gives {} bytes. {}",
                  global.describe(), in_doubles, global.bytes, given, how_to_give_types));
}

/// How to give a value to a declaration, in a problem file.
std::string example_for(const Declaration& declared) {
  const bool is_usual = declared.bytes == (declared.type == Declaration::Type::real ? 8 : 4);
  if (declared.type == Declaration::Type::real)
    return is_usual ? "a plain number" : fmt::format("{{ real{} = 0.5 }}", declared.bytes);
  if (!is_usual) return fmt::format("{{ integer{} = 1 }}", declared.bytes);
  return declared.type == Declaration::Type::logical ? "true or false" : "{ integer = 2 }";
}

/// Whether anything is declared where the entry lies. Subroutines may declare one block in
/// different ways, and the entry must suit one of them.
bool check_declarations(const Constants::Entry& entry, const Global& global) {
  const Declaration* misfit = nullptr;
  for (const Declaration& member : global.members) {
    if (entry.offset + entry.bytes <= member.offset ||
        entry.offset >= member.offset + member.count * member.bytes) {
      continue;
    }
    if (member.bytes == entry.bytes && (entry.offset - member.offset) % member.bytes == 0 &&
        (member.type == Declaration::Type::real) == entry.is_real) {
      return true;
    }
    if (misfit == nullptr || member.offset < misfit->offset) misfit = &member;
  }
  if (misfit == nullptr) return false;
  const Names types{"real", "integer", "logical"};
  entry.origin.refuse(fmt::format(
      "is given as {}, but {}, at byte {} of {}, is {}*{}; write {}", entry.describe_type(),
      misfit->name, std::max<std::size_t>(misfit->offset, entry.offset), global.describe(),
      types[static_cast<int>(misfit->type)], misfit->bytes, example_for(*misfit)));
}

Constants read_global(const Setting& setting, const std::string& key, FortranLibrary& library) {
  Constants constants{library.global(key), setting.origin};
  if (constants.global == nullptr) {
    Names known;
    for (const Global& global : library.globals()) known.push_back(global.key());
    const std::string missing = missing_libdw();
    setting.refuse("the library has no such common block or module variable" +
                   (known.empty() ? "" : "; " + suggest(key, known)) +
                   (missing.empty() ? "" : ". A private variable is found only with " + missing));
  }
  if (constants.global->is_threadprivate)
    setting.refuse("is threadprivate, and cannot be set; compile the library without OpenMP");
  if (setting.given()) {
    for (const Setting& entry : one_or_many(setting)) append_entry(constants, entry);
  }
  for (const Constants::Entry& entry : constants.entries) {
    if (!entry.suits_any_type() && !check_declarations(entry, *constants.global))
      constants.is_checked = false;
  }
  check_size(constants);
  return constants;
}

}  // namespace

std::string Constants::Entry::describe_type() const {
  if (is_real) return bytes == sizeof(double) ? "a double" : "real*4";
  return fmt::format("an integer or a logical of {} bytes", bytes);
}

bool Constants::Entry::suits_any_type() const { return std::abs(value) < DBL_MIN; }

std::vector<Constants> read_constants(const Setting& keys, FortranLibrary& library) {
  std::vector<Constants> all;
  const auto add = [&](const Setting& setting, const std::string& key) {
    Constants constants = read_global(setting, "equation." + key, library);
    for (const Constants& other : all) {
      if (other.global == constants.global)
        setting.refuse("is given twice; keys ignore letter case");
    }
    all.push_back(std::move(constants));
  };
  const Setting cparam = keys["cparam"];
  const Global* const usual = library.global("equation.cparam");
  if ((usual != nullptr && !usual->is_threadprivate) || (cparam.given() && !cparam.list().empty()))
    add(cparam, "cparam");
  for (const Setting& block : keys["common"].entries()) {
    if (same_ignoring_case(block.name, "cparam")) block.refuse("write this as equation.cparam");
    add(block, "common." + block.name);
  }
  for (const Setting& module : keys["module"].entries()) {
    for (const Setting& variable : module.entries())
      add(variable, fmt::format("module.{}.{}", module.name, variable.name));
  }
  return all;
}

std::string constants_text(const Setting& setting) {
  if (setting.type == Setting::Type::flag) return setting.flag() ? "true" : "false";
  if (setting.is_number() || setting.type == Setting::Type::text)  // a formula, such as "5/3"
    return fmt::format("{}", setting.number());
  Names parts;
  for (const Setting& child : setting.children) {
    const bool is_named = setting.type == Setting::Type::table;
    parts.push_back((is_named ? "'" + lower_case(child.name) + "' = " : "") +
                    constants_text(child));
  }
  if (setting.type == Setting::Type::list) return "[" + join(parts) + "]";
  std::ranges::sort(parts);
  return "{" + join(parts) + "}";
}

}  // namespace sharpwave
