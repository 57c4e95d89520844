#include "clawpack/debug_info.hpp"

#ifdef SHARPWAVE_HAS_LIBDW
#include <dwarf.h>
#include <elfutils/libdw.h>

#include "base/files.hpp"
#include "base/optional_library.hpp"

/// A function of libdw, or of the libelf that it loads, with the type that its header declares.
#define ELFUTILS(name) libdw().function<decltype(name)>(#name)

namespace sharpwave {
namespace {

const OptionalLibrary& libdw() {
  static const OptionalLibrary library("dw", "SHARPWAVE_LIBDW");
  return library;
}

std::vector<DataSymbol> private_data_of(Elf* file) {
  std::vector<DataSymbol> found;
  for (Elf_Scn* section = nullptr; (section = ELFUTILS(elf_nextscn)(file, section)) != nullptr;) {
    GElf_Shdr header;
    if (!ELFUTILS(gelf_getshdr)(section, &header) || header.sh_type != SHT_SYMTAB) continue;
    Elf_Data* const table = ELFUTILS(elf_getdata)(section, nullptr);
    GElf_Sym symbol;
    for (int n = 0; ELFUTILS(gelf_getsym)(table, n, &symbol) != nullptr; ++n) {
      const char* const name = ELFUTILS(elf_strptr)(file, header.sh_link, symbol.st_name);
      if (name != nullptr && symbol.st_info == GELF_ST_INFO(STB_LOCAL, STT_OBJECT))
        found.push_back({name, symbol.st_value, symbol.st_size});
    }
  }
  return found;
}

/// An entry of the tree that DWARF makes of a program. What it lacks reads as zero, or as empty:
/// libdw's functions take the null that an earlier one has returned.
struct DwarfEntry {
  mutable Dwarf_Die die{};
  mutable Dwarf_Attribute last_attribute{};

  int tag() const { return ELFUTILS(dwarf_tag)(&die); }
  bool has(unsigned name) const { return ELFUTILS(dwarf_hasattr)(&die, name) != 0; }
  Dwarf_Attribute* attribute(unsigned name) const {
    return ELFUTILS(dwarf_attr_integrate)(&die, name, &last_attribute);
  }
  Dwarf_Word number(unsigned name) const {
    Dwarf_Word value = 0;
    return ELFUTILS(dwarf_formudata)(attribute(name), &value) == 0 ? value : 0;
  }
  std::string name() const {
    const char* const text = ELFUTILS(dwarf_diename)(&die);
    return text != nullptr ? text : "";
  }
  /// Of a variable with a fixed place.
  Dwarf_Word address() const {
    Dwarf_Op* steps = nullptr;
    std::size_t count = 0;
    if (has(DW_AT_location)) ELFUTILS(dwarf_getlocation)(attribute(DW_AT_location), &steps, &count);
    return count == 1 && steps->atom == DW_OP_addr ? steps->number : 0;
  }
  /// Of a type whose size is fixed.
  Dwarf_Word bytes() const {
    Dwarf_Word size = 0;
    return die.addr != nullptr && ELFUTILS(dwarf_aggregate_size)(&die, &size) == 0 ? size : 0;
  }
  /// Without qualifiers such as volatile.
  DwarfEntry type() const {
    DwarfEntry result;
    if (ELFUTILS(dwarf_formref_die)(attribute(DW_AT_type), &result.die) != nullptr)
      ELFUTILS(dwarf_peel_type)(&result.die, &result.die);
    return result;
  }
  std::vector<DwarfEntry> children() const {
    std::vector<DwarfEntry> all;
    Dwarf_Die child;
    for (int end = ELFUTILS(dwarf_child)(&die, &child); end == 0;
         end = ELFUTILS(dwarf_siblingof)(&child, &child)) {
      all.push_back({child});
    }
    return all;
  }
};

/// Takes a variable apart, down to its numbers and logicals.
void declare(const std::string& name, const DwarfEntry& type, Dwarf_Word offset, DebugInfo& info) {
  const Dwarf_Word all = type.bytes();
  if (all == 0) return;
  const DwarfEntry element = type.tag() == DW_TAG_array_type ? type.type() : type;
  const Dwarf_Word each = element.bytes();
  if (each == 0) return;
  const auto add = [&](Declaration::Type kind, Dwarf_Word bytes) {
    info.declarations.push_back({name, offset, kind, bytes, all / bytes});
  };
  const Dwarf_Word encoding = element.number(DW_AT_encoding);
  if (encoding == DW_ATE_float) return add(Declaration::Type::real, each);
  if (encoding == DW_ATE_complex_float) return add(Declaration::Type::real, (each + 1) / 2);
  if (encoding == DW_ATE_signed) return add(Declaration::Type::integer, each);
  if (encoding == DW_ATE_boolean) return add(Declaration::Type::logical, each);
  constexpr Dwarf_Word most_bytes = 1U << 16U;  // a longer array of a derived type is for work
  for (const DwarfEntry& member : element.children()) {
    const Dwarf_Word first = offset + member.number(DW_AT_data_member_location);
    for (Dwarf_Word at = 0; at < all && at < most_bytes; at += each)
      declare(name + "%" + member.name(), member.type(), first + at, info);
  }
}

void add_variables(const DwarfEntry& scope, DebugInfo& info) {
  for (const DwarfEntry& entry : scope.children()) {
    if (entry.tag() == DW_TAG_variable && entry.address() != 0)
      declare(entry.name(), entry.type(), entry.address(), info);
    add_variables(entry, info);
  }
}

void add_subroutines(const DwarfEntry& unit, DebugInfo& info) {
  for (const DwarfEntry& entry : unit.children()) {
    // A copy that the optimiser has made may lack arguments.
    if (entry.has(DW_AT_abstract_origin) || entry.has(DW_AT_declaration)) continue;
    int count = 0;
    for (const DwarfEntry& child : entry.children())
      count += child.tag() == DW_TAG_formal_parameter ? 1 : 0;
    if (entry.tag() == DW_TAG_subprogram && count > 0) info.arguments[entry.name()] = count;
  }
}

}  // namespace

DebugInfo read_debug_info(const std::string& path) {
  if (!libdw().is_loaded()) return {};
  std::string bytes = read_bytes(path).value_or("");
  ELFUTILS(elf_version)(EV_CURRENT);
  Elf* const file = ELFUTILS(elf_memory)(bytes.data(), bytes.size());
  if (file == nullptr) return {};
  DebugInfo info{private_data_of(file), {}, {}};
  if (Dwarf* const dwarf = ELFUTILS(dwarf_begin_elf)(file, DWARF_C_READ, nullptr)) {
    DwarfEntry root;
    Dwarf_CU* unit = nullptr;
    const auto next = ELFUTILS(dwarf_get_units);
    while (next(dwarf, unit, &unit, nullptr, nullptr, &root.die, nullptr) == 0 &&
           root.die.addr != nullptr) {
      add_variables(root, info);
      add_subroutines(root, info);
    }
    ELFUTILS(dwarf_end)(dwarf);
  }
  ELFUTILS(elf_end)(file);
  return info;
}

std::string missing_libdw() {
  return libdw().is_loaded() ? "" : "libdw, " + libdw().advice("libdw1");
}

}  // namespace sharpwave

#undef ELFUTILS
#else

sharpwave::DebugInfo sharpwave::read_debug_info(const std::string& /*path*/) { return {}; }

std::string sharpwave::missing_libdw() {
  return "libdw, which this build lacks; on Linux, install it (Debian's libdw-dev) and build again";
}

#endif
