#include "clawpack/debug_info.hpp"

#ifdef __ELF__
#include <optional>
#include <stdexcept>
#include <string_view>

#include "clawpack/elf_file.hpp"

namespace sharpwave {
namespace {
namespace dwarf {

using Word = std::uint64_t;

// The codes of the standard, section 7.
enum Tag { array = 0x01, argument = 0x05, base_type = 0x24, subprogram = 0x2E, variable = 0x34 };
enum Attribute {
  location = 0x02,
  name = 0x03,
  byte_size = 0x0B,
  is_declaration = 0x3C,
  encoding = 0x3E,
  type = 0x49
};
enum Encoding { boolean = 2, floating = 4, signed_integer = 5 };
enum Form { shared_text = 0x0E, implicit_constant = 0x21 };
constexpr char fixed_address = 0x03;

/// Throws std::out_of_range at the end of its bytes.
struct Reader {
  std::string_view bytes;
  std::size_t at = 0;

  Word fixed(int count) {
    Word value = 0;
    for (int n = 0; n < count; ++n)
      value |= Word{static_cast<unsigned char>(bytes.at(at++))} << 8 * n;
    return value;
  }
  /// Seven bits to a byte, whose eighth says that more follow.
  Word flexible() {
    Word value = 0;
    for (unsigned shift = 0;; shift += 7) {
      const Word byte = fixed(1);
      value |= (byte & 0x7FU) << shift % 64;
      if (byte < 0x80) return value;
    }
  }
  std::string_view block(Word count) {
    const std::string_view result = bytes.substr(at, count);
    at += result.size();
    return result;
  }
  std::string_view text() {
    const std::string_view result = block(bytes.find('\0', at) - at);
    ++at;
    return result;
  }
};

struct Value {
  Word number = 0;
  std::string_view bytes{};
};

/// In 32-bit DWARF with addresses of 8 bytes. References become offsets in the unit.
Value read_value(Reader& in, Word form, std::string_view texts) {
  switch (form) {
    case 0x19:
    case implicit_constant:
      return {1};
    case 0x0B:
    case 0x0C:
    case 0x11:
    case 0x25:
    case 0x29:
      return {in.fixed(1)};
    case 0x05:
    case 0x12:
    case 0x26:
    case 0x2A:
      return {in.fixed(2)};
    case 0x06:
    case 0x13:
    case 0x17:
    case 0x1F:
      return {in.fixed(4)};
    case 0x01:
    case 0x07:
    case 0x14:
      return {in.fixed(8)};
    case 0x0D:
    case 0x0F:
    case 0x15:
    case 0x1A:
    case 0x1B:
    case 0x22:
    case 0x23:
      return {in.flexible()};
    case 0x10:
      return {0, in.block(4)};  // refers to another unit
    case 0x1E:
      return {0, in.block(16)};
    case 0x0A:
      return {0, in.block(in.fixed(1))};
    case 0x03:
      return {0, in.block(in.fixed(2))};
    case 0x04:
      return {0, in.block(in.fixed(4))};
    case 0x09:
    case 0x18:
      return {0, in.block(in.flexible())};
    case 0x08:
      return {0, in.text()};
    case shared_text:
      return {0, Reader{texts, in.fixed(4)}.text()};
    default:
      throw std::out_of_range("an unknown form");
  }
}

struct Shape {
  struct Field {
    Word attribute, form, constant;
  };
  Word tag = 0;
  bool has_children = false;
  std::vector<Field> fields;
};

std::map<Word, Shape> read_shapes(Reader in) {
  std::map<Word, Shape> shapes;
  while (const Word code = in.flexible()) {
    Shape& shape = shapes[code];
    shape.tag = in.flexible();
    shape.has_children = in.fixed(1) != 0;
    for (;;) {
      const Word attribute = in.flexible();
      const Word form = in.flexible();
      if (attribute == 0) break;
      shape.fields.push_back({attribute, form, form == implicit_constant ? in.flexible() : 0});
    }
  }
  return shapes;
}

struct Entry {
  Word tag = 0;
  int depth = 0;
  int arguments = 0;
  std::map<Word, Value> values;

  Value operator[](Attribute attribute) const {
    return values.count(attribute) != 0 ? values.at(attribute) : Value{};
  }
};

/// The entries of one compiled file, by their offsets.
std::map<Word, Entry> read_unit(Reader in, std::string_view abbreviations, std::string_view texts) {
  in.fixed(4);
  const bool is_new = in.fixed(2) >= 5;
  if (is_new && in.fixed(2) != 0x0801) return {};  // a whole unit, with addresses of 8 bytes
  const auto shapes = read_shapes({abbreviations, in.fixed(4)});
  if (!is_new && in.fixed(1) != 8) return {};

  std::map<Word, Entry> entries;
  std::vector<Entry*> parents;
  while (in.at < in.bytes.size()) {
    const Word offset = in.at;
    const Word code = in.flexible();
    if (code == 0) {
      if (!parents.empty()) parents.pop_back();
      continue;
    }
    const Shape& shape = shapes.at(code);
    Entry& entry = entries[offset];
    entry.tag = shape.tag;
    entry.depth = static_cast<int>(parents.size());
    for (const auto& [attribute, form, constant] : shape.fields) {
      const Value value = read_value(in, form, texts);
      entry.values[attribute] = form == implicit_constant ? Value{constant} : value;
    }
    if (shape.tag == argument && !parents.empty()) ++parents.back()->arguments;
    if (shape.has_children) parents.push_back(&entry);
  }
  return entries;
}

std::optional<Declaration> declaration_of(const Entry& entry, const std::map<Word, Entry>& unit) {
  const std::string_view place = entry[location].bytes;
  if (entry.tag != variable || place.size() != 9 || place[0] != fixed_address) return std::nullopt;
  auto element = unit.find(entry[type].number);
  if (element != unit.end() && element->second.tag == array)
    element = unit.find(element->second[type].number);
  if (element == unit.end() || element->second.tag != base_type) return std::nullopt;
  const std::map<Word, Declaration::Type> types{{floating, Declaration::Type::real},
                                                {signed_integer, Declaration::Type::integer},
                                                {boolean, Declaration::Type::logical}};
  const auto known = types.find(element->second[encoding].number);
  if (known == types.end()) return std::nullopt;
  return Declaration{std::string(entry[name].bytes), Reader{place, 1}.fixed(8), known->second,
                     element->second[byte_size].number};
}

void add_unit(const std::map<Word, Entry>& unit, DebugInfo& info) {
  for (const auto& [offset, entry] : unit) {
    if (const auto declaration = declaration_of(entry, unit))
      info.declarations.push_back(*declaration);
    if (entry.tag == subprogram && entry.depth == 1 && entry.arguments > 0 &&
        entry[is_declaration].number == 0) {
      info.arguments[std::string(entry[name].bytes)] = entry.arguments;
    }
  }
}

}  // namespace dwarf
}  // namespace

DebugInfo read_debug_info(const ElfFile& file) {
  const std::string units = file.section(".debug_info");
  const std::string abbreviations = file.section(".debug_abbrev");
  const std::string texts = file.section(".debug_str");
  DebugInfo info;
  for (dwarf::Reader in{units}; in.at + 4 < units.size();) {
    const std::string_view unit = in.block(4 + dwarf::Reader(in).fixed(4));
    try {
      dwarf::add_unit(dwarf::read_unit({unit}, abbreviations, texts), info);
    } catch (const std::out_of_range&) {  // the probe does without
    }
  }
  return info;
}

}  // namespace sharpwave
#endif
