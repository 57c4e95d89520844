// Code that is compiled when a problem needs it, and loaded into this process for good.
#pragma once

#include <vector>

#include "compile/compiler.hpp"

namespace sharpwave {

/// Whether a module can be had without compiling, on every rank. All ranks call these alike.
bool is_compiled(const ModuleSource& source);

/// Compiles those that are not in the cache, as many at once as the first rank has cores for. If
/// some fail, it compiles the others and then throws the first error.
void compile_side_by_side(const std::vector<ModuleSource>& sources);

/// The address of a module's `sharpwave_entry`. One rank compiles it, if it is not in the cache.
void* load_module(const ModuleSource& source);

/// The files of all that this process has loaded.
std::vector<Path> loaded_modules();

template <class Entry>
Entry entry_of(const ModuleSource& source) {
  return reinterpret_cast<Entry>(load_module(source));
}

}  // namespace sharpwave
