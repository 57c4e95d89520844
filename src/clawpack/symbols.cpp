#include "clawpack/symbols.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <string_view>

#ifdef __ELF__
#include <link.h>

#include "base/text.hpp"
#include "clawpack/elf_file.hpp"
#endif

namespace sharpwave {

#ifdef __ELF__
namespace {

bool has_part(std::string_view name, std::string_view part) {
  return name.find(part) != std::string_view::npos;
}

/// The compiler's own tables in a module have names that start with an underscore.
bool is_of_module(std::string_view name) {
  return has_part(name, "_MOD_") && !has_part(name, "_MOD__");
}

bool is_fortran_name(std::string_view name) {
  return name == "__BLNK__" || is_of_module(name) ||
         (!name.empty() && name.front() != '_' && name.back() == '_');
}

bool is_of_runtime(std::string_view name) {
  return starts_with(name, "_gfortran_") || starts_with(name, "for_") ||
         starts_with(name, "_Fortran");
}

const link_map* supplier_of(void* handle, const std::string& name) {
  void* address = dlsym(handle, name.c_str());
  Dl_info info{};
  void* map = nullptr;
  if (address == nullptr || dladdr1(address, &info, &map, RTLD_DL_LINKMAP) == 0) return nullptr;
  return static_cast<const link_map*>(map);
}

std::vector<Declaration> members_of(const ElfFile::Symbol& symbol, const DebugInfo& info) {
  std::vector<Declaration> members;
  for (Declaration member : info.declarations) {
    member.offset -= symbol.offset;
    if (member.offset < symbol.bytes) members.push_back(member);
  }
  std::stable_sort(members.begin(), members.end(),
                   [](const auto& a, const auto& b) { return a.offset < b.offset; });
  return members;
}

/// In the user's own library a name may be anything, by bind(c).
void add_data(const ElfFile& file, char* base, bool is_users, Symbols& symbols) {
  DebugInfo info = read_debug_info(file);
  symbols.arguments.merge(info.arguments);
  for (const ElfFile::Symbol& symbol : file.symbols()) {
    const bool is_wanted = symbol.is_global
                               ? is_fortran_name(symbol.name) || (is_users && symbol.name[0] != '_')
                               : is_of_module(symbol.name) || symbol.name == "cparam_";
    if (!is_wanted || !symbol.is_writable || symbol.bytes == 0) continue;
    const auto is_same = [&](const DataSymbol& other) { return other.name == symbol.name; };
    std::vector<DataSymbol>& list = symbol.is_per_thread ? symbols.threadprivate : symbols.data;
    if (std::any_of(list.begin(), list.end(), is_same)) continue;
    list.push_back(symbol.is_per_thread ? DataSymbol{symbol.name, nullptr, symbol.bytes}
                                        : DataSymbol{symbol.name, base + symbol.offset,
                                                     symbol.bytes, members_of(symbol, info)});
  }
}

}  // namespace

Symbols read_symbols(void* handle) {
  link_map* own = nullptr;
  dlinfo(handle, RTLD_DI_LINKMAP, &own);
  std::vector<const link_map*> parts{own};
  const auto add_supplier = [&](const std::string& name) {
    const link_map* supplier = supplier_of(handle, name);
    if (supplier != nullptr && std::find(parts.begin(), parts.end(), supplier) == parts.end())
      parts.push_back(supplier);
  };
  // The library may only pass these on from another.
  for (const char* name : {"cparam_", "rp1_", "rpn2_", "rp1_ptwise_", "rpn2_ptwise_"})
    add_supplier(name);
  Symbols symbols;
  for (std::size_t n = 0; n < parts.size(); ++n) {
    const ElfFile file(parts[n]->l_name);
    char* const base = reinterpret_cast<char*>(parts[n]->l_addr);
    add_data(file, base, n == 0, symbols);
    for (const auto& [name, offset] : file.relocations()) {
      symbols.slots.push_back({name, reinterpret_cast<char**>(base + offset)});
      if (is_fortran_name(name) || is_of_runtime(name)) add_supplier(name);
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
  return {{{"cparam_", address, bytes}}, {}, {}, {}};
}

#endif

}  // namespace sharpwave
