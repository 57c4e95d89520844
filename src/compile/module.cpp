#include "compile/module.hpp"

#include <dlfcn.h>

#include "base/errors.hpp"
#include "base/world.hpp"
#include "compile/cache.hpp"

namespace sharpwave {
namespace {

Path cached_or_compiled(const ModuleSource& source) {
  const std::string key = key_of(source);
  const std::optional<Path> found = find_cached(key);
  return found ? *found : fill_cache(source, key);
}

}  // namespace

bool is_compiled(const ModuleSource& source) {
  bool is_here = false;
  world::together([&] { is_here = find_cached(key_of(source)).has_value(); });
  return world::largest(is_here ? 0 : 1) == 0;
}

void* load_module(const ModuleSource& source) {
  Path file;
  world::on_root([&] { file = cached_or_compiled(source); });
  void* entry = nullptr;
  world::together([&] {
    // If a node does not see the first rank's cache, one of its own ranks compiles.
    if (file.empty()) file = cached_or_compiled(source);
    void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    entry = library != nullptr ? dlsym(library, "sharpwave_entry") : nullptr;
    if (entry == nullptr) throw ResourceError("cannot load " + source.label + ": " + dlerror());
  });
  return entry;
}

}  // namespace sharpwave
