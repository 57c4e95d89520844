#include "clawpack/symbols.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <string_view>

#ifdef __ELF__
#include <link.h>
#endif

namespace sharpwave {

#ifdef __ELF__
namespace {

/// The compiler's own tables in a module have names that start with an underscore.
bool is_of_module(std::string_view name) {
  return name.find("_MOD_") != name.npos && name.find("_MOD__") == name.npos;
}

bool is_fortran_name(std::string_view name) {
  return name == "__BLNK__" || is_of_module(name) ||
         (!name.empty() && name.front() != '_' && name.back() == '_');
}

bool is_of_runtime(std::string_view name) {
  return name.starts_with("_gfortran_") || name.starts_with("for_") || name.starts_with("_Fortran");
}

const link_map* supplier_of(void* handle, const std::string& name) {
  void* address = dlsym(handle, name.c_str());
  Dl_info info{};
  void* map = nullptr;
  if (address == nullptr || dladdr1(address, &info, &map, RTLD_DL_LINKMAP) == 0) return nullptr;
  return static_cast<const link_map*>(map);
}

/// The tables that the loader keeps in memory. They serve in place of libelf because setting the
/// constants and catching `stop` must work on every machine.
struct LoadedFile {
  const link_map* map;

  char* at(Elf64_Addr offset) const { return reinterpret_cast<char*>(map->l_addr + offset); }
  Elf64_Xword value(Elf64_Sxword tag) const {
    const Elf64_Dyn* entry = map->l_ld;
    while (entry->d_tag != tag && entry->d_tag != DT_NULL) ++entry;
    return entry->d_tag == tag ? entry->d_un.d_val : 0;
  }
  /// Some loaders have turned the offset into an address.
  template <class Entry>
  const Entry* table(Elf64_Sxword tag) const {
    const Elf64_Addr place = value(tag);
    return reinterpret_cast<const Entry*>(place < map->l_addr ? map->l_addr + place : place);
  }
  const Elf64_Sym& symbol(std::size_t n) const { return table<Elf64_Sym>(DT_SYMTAB)[n]; }
  const char* name(std::size_t n) const { return table<char>(DT_STRTAB) + symbol(n).st_name; }

  /// Only the hash table tells. In GNU's form, the last symbol ends the chain that starts last.
  std::size_t symbol_count() const {
    if (value(DT_GNU_HASH) == 0) return table<Elf64_Word>(DT_HASH)[1];
    const auto* const header = table<Elf64_Word>(DT_GNU_HASH);
    const Elf64_Word* const starts = header + 4 + 2 * std::size_t{header[2]};
    const Elf64_Word* const chains = starts + header[0];
    std::size_t last = *std::max_element(starts, chains);
    while (last != 0 && chains[last - header[1]] % 2 == 0) ++last;
    return last + 1;
  }

  std::vector<DataSymbol> public_data() const {
    std::vector<DataSymbol> found;
    for (std::size_t n = 0, count = symbol_count(); n < count; ++n) {
      const int type = ELF64_ST_TYPE(symbol(n).st_info);
      if ((type == STT_OBJECT || type == STT_TLS) && symbol(n).st_shndx != SHN_UNDEF)
        found.push_back({name(n), symbol(n).st_value, symbol(n).st_size, type == STT_TLS});
    }
    return found;
  }

  std::vector<AddressSlot> slots() const {
    std::vector<AddressSlot> found;
    for (const auto& [start, bytes] : {std::pair{DT_RELA, DT_RELASZ}, {DT_JMPREL, DT_PLTRELSZ}}) {
      for (std::size_t n = 0; n < value(bytes) / sizeof(Elf64_Rela); ++n) {
        const Elf64_Rela& entry = table<Elf64_Rela>(start)[n];
        found.push_back(
            {name(ELF64_R_SYM(entry.r_info)), reinterpret_cast<char**>(at(entry.r_offset))});
      }
    }
    return found;
  }
};

/// False for a Fortran parameter, and for what the loader fills and then locks.
bool is_writable(char* address) {
  const auto judge = [](dl_phdr_info* file, std::size_t /*size*/, void* place) {
    const Elf64_Addr offset = reinterpret_cast<Elf64_Addr>(place) - file->dlpi_addr;
    int verdict = 0;  // which goes on to the next file
    for (const auto* part = file->dlpi_phdr; part < file->dlpi_phdr + file->dlpi_phnum; ++part) {
      if (offset - part->p_vaddr >= part->p_memsz) continue;
      if (part->p_type == PT_GNU_RELRO) return -1;
      if (part->p_type == PT_LOAD) verdict = (part->p_flags & PF_W) != 0 ? 1 : -1;
    }
    return verdict;
  };
  return dl_iterate_phdr(judge, address) == 1;
}

/// In the user's own library a name may be anything, by bind(c).
void add_variables(const LoadedFile& file, bool is_users, Symbols& symbols) {
  DebugInfo info = read_debug_info(file.map->l_name);
  symbols.arguments.merge(info.arguments);
  const auto add = [&](const DataSymbol& symbol) {
    Variable variable{symbol.name, symbol.is_per_thread ? nullptr : file.at(symbol.offset),
                      symbol.bytes};
    const auto is_same = [&](const Variable& other) { return other.name == symbol.name; };
    if (symbol.bytes == 0 || (!symbol.is_per_thread && !is_writable(variable.address)) ||
        std::ranges::any_of(symbols.variables, is_same)) {
      return;
    }
    for (const Declaration& member : info.declarations) {
      if (member.offset - symbol.offset < symbol.bytes)
        variable.members.emplace_back(member).offset -= symbol.offset;
    }
    symbols.variables.push_back(std::move(variable));
  };
  for (const DataSymbol& symbol : file.public_data()) {
    if (is_fortran_name(symbol.name) || (is_users && symbol.name[0] != '_')) add(symbol);
  }
  for (const DataSymbol& symbol : info.private_data) {
    if (is_of_module(symbol.name) || symbol.name == "cparam_") add(symbol);
  }
}

}  // namespace

Symbols read_symbols(void* handle) {
  link_map* own = nullptr;
  dlinfo(handle, RTLD_DI_LINKMAP, &own);
  std::vector<const link_map*> parts{own};
  const auto add_supplier = [&](const std::string& name) {
    const link_map* supplier = supplier_of(handle, name);
    if (supplier != nullptr && std::ranges::find(parts, supplier) == parts.end())
      parts.push_back(supplier);
  };
  // The library may only pass these on from another.
  for (const char* name : {"cparam_", "rp1_", "rpn2_", "rp1_ptwise_", "rpn2_ptwise_"})
    add_supplier(name);
  Symbols symbols;
  for (std::size_t n = 0; n < parts.size(); ++n) {
    const LoadedFile file{parts[n]};
    add_variables(file, n == 0, symbols);
    for (const AddressSlot& slot : file.slots()) {
      symbols.slots.push_back(slot);
      if (is_fortran_name(slot.symbol) || is_of_runtime(slot.symbol)) add_supplier(slot.symbol);
    }
  }
  return symbols;
}

#else

Symbols read_symbols(void* handle) {
  char* const address = static_cast<char*>(dlsym(handle, "cparam_"));
  if (address == nullptr) return {};
  // dladdr names a symbol for the addresses within it, and no further.
  std::size_t bytes = 0;
  for (std::size_t step = 1U << 30U; step > 0; step /= 2) {
    Dl_info info{};
    if (dladdr(address + bytes + step - 1, &info) != 0 && info.dli_saddr == address) bytes += step;
  }
  return {{{"cparam_", address, bytes}}, {}, {}};
}

#endif

}  // namespace sharpwave
