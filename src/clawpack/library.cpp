#include "clawpack/library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <mutex>

#include "base/files.hpp"
#include "clawpack/escape.hpp"
#include "clawpack/row.hpp"

namespace sharpwave {
namespace {

std::atomic<FortranLibrary*> watched_library{nullptr};
/// So that a call without a fault need not search the globals.
std::atomic<bool> has_faulted{false};

/// The module and the variable in a symbol such as __module_MOD_variable; or only a block's name.
Names fortran_names(const std::string& symbol) {
  if (symbol == "__BLNK__") return {"blank"};
  if (const auto middle = symbol.find("_MOD_"); middle != std::string::npos && middle > 2)
    return {symbol.substr(2, middle - 2), symbol.substr(middle + 5)};
  return {symbol.substr(0, symbol.find_last_not_of('_') + 1)};
}

void overwrite(char** slot, void* address) {
  char* const page =
      reinterpret_cast<char*>(slot) - reinterpret_cast<std::uintptr_t>(slot) % getpagesize();
  if (mprotect(page, getpagesize(), PROT_READ | PROT_WRITE) != 0)
    throw ResourceError("the system forbids changes to the Fortran library's table of addresses");
  *slot = static_cast<char*>(address);
}

/// Code reaches a public global through the slots, and a private one directly.
void move_to_own_pages(Global& global, const std::vector<AddressSlot>& slots) {
  for (const AddressSlot& slot : slots) {
    if (slot.symbol != global.name || !lies_in(*slot.place, global.address, global.bytes)) continue;
    if (!global.is_watched()) global.own_pages = map_pages(global.bytes, PROT_NONE, MAP_PRIVATE);
    overwrite(slot.place, global.own_pages.get() + (*slot.place - global.address));
  }
  if (global.is_watched()) global.address = global.own_pages.get();
}

}  // namespace

void Global::set_use(Use next) {
  use = next;
  const int reading = use == Use::untouched ? PROT_NONE : PROT_READ;
  if (is_watched()) mprotect(address, bytes, use < Use::written ? reading : PROT_READ | PROT_WRITE);
}

bool Global::is_all_zeros() const {
  return std::all_of(address, address + bytes, [](char byte) { return byte == 0; });
}

std::string Global::describe() const {
  const Names names = fortran_names(name);
  return names.size() == 1 ? "common block " + names[0]
                           : fmt::format("variable {} of module {}", names[1], names[0]);
}

std::string Global::key() const {
  const Names names = fortran_names(name);
  if (names == Names{"cparam"}) return "equation.cparam";
  return (names.size() == 1 ? "equation.common." : "equation.module.") +
         lower_case(join(names, "."));
}

std::string describe_unset(const std::vector<const Global*>& globals) {
  Names names;
  Names keys;
  bool may_be_allocatable = false;
  for (const Global* global : globals) {
    constexpr std::size_t array_descriptor_bytes = 64;  // or more, with a higher rank
    if (fortran_names(global->name).size() == 2 && global->bytes >= array_descriptor_bytes)
      may_be_allocatable = true;
    names.push_back(global->describe());
    keys.push_back(fmt::format("{} ({} bytes)", global->key(), global->bytes));
  }
  return fmt::format(
      "reads {}, which nothing has set; give {}, even if zero is meant{}", join(names), join(keys),
      may_be_allocatable ? ". What is allocatable, the routine must fill on its first call" : "");
}

FortranLibrary& FortranLibrary::load(const std::string& path, const Origin& origin) {
  static std::mutex mutex;
  static auto& libraries = *new std::map<void*, FortranLibrary>;  // handlers may outlive main
  const std::lock_guard lock(mutex);
  // What a routine prints before it stops is often its whole message, and must not be held back.
  setenv("GFORTRAN_UNBUFFERED_PRECONNECTED", "y", 0);
  void* handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  if (handle == nullptr) origin.refuse(std::string("cannot be loaded: ") + dlerror());
  // The loader keeps the code that it first found under this name.
  static std::map<void*, std::size_t> contents;
  const std::size_t content = std::hash<std::string>()(read_bytes(path).value_or(""));
  if (contents.try_emplace(handle, content).first->second != content)
    origin.refuse("has changed since this process loaded it; start anew, or give it another name");
  return libraries.try_emplace(handle, handle).first->second;
}

FortranLibrary::FortranLibrary(void* handle) : handle_(handle) {
  const Symbols symbols = read_symbols(handle);
  arguments_ = symbols.arguments;
  for (const AddressSlot& slot : symbols.slots) {
    if (void* stand_in = stand_in_for(slot.symbol)) overwrite(slot.place, stand_in);
  }
  for (const Variable& variable : symbols.variables) {
    Global& global = globals_.emplace_back(Global{variable});
    global.is_threadprivate = global.address == nullptr;
    global.starts_as_zeros = !global.is_threadprivate && global.is_all_zeros();
    if (global.starts_as_zeros) move_to_own_pages(global, symbols.slots);
  }
}

void* FortranLibrary::subroutine(const std::string& name) const {
  return dlsym(handle_, (lower_case(name) + "_").c_str());
}

std::optional<int> FortranLibrary::arguments_of(const std::string& subroutine) const {
  const auto found = arguments_.find(subroutine);
  return found == arguments_.end() ? std::nullopt : std::optional(found->second);
}

Global* FortranLibrary::global(const std::string& key) {
  for (Global& global : globals_) {
    if (same_ignoring_case(global.key(), key)) return &global;
  }
  return nullptr;
}

std::vector<Global> FortranLibrary::globals() const {
  std::vector<Global> copies;
  for (Global global : globals_) {
    if (global.is_threadprivate)
      global.address = static_cast<char*>(dlsym(handle_, global.name.c_str()));
    if (global.address != nullptr) copies.push_back(global);
  }
  return copies;
}

void FortranLibrary::watch(const std::vector<Global*>& given) {
  for (Global& global : globals_) {
    if (global.use == Global::Use::given) {
      std::fill_n(global.address, global.bytes, 0);
      std::ranges::copy(global.first_value, global.address);
    }
    if (global.use != Global::Use::written) global.set_use(Global::Use::untouched);
  }
  for (Global* global : given) {
    if (!global->starts_as_zeros && global->first_value.empty())
      global->first_value.assign(global->address, global->bytes);
    global->set_use(Global::Use::given);
  }
  watched_library = this;
  set_fault_filter(note_fault);
}

/// Reading is allowed first. If the instruction faults again, it writes.
bool FortranLibrary::note_fault(void* address) {
  for (Global& global : watched_library.load()->globals_) {
    if (!global.is_watched() || !lies_in(address, global.address, global.bytes)) continue;
    global.set_use(global.use == Global::Use::untouched ? Global::Use::read : Global::Use::written);
    has_faulted = true;
    return true;
  }
  return false;
}

std::vector<const Global*> FortranLibrary::read_while_unset() const {
  std::vector<const Global*> found;
  if (!has_faulted) return found;
  for (const Global& global : globals_) {
    if (global.use == Global::Use::read) found.push_back(&global);
  }
  has_faulted = !found.empty();
  return found;
}

}  // namespace sharpwave
