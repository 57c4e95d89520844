// Code that is compiled when a problem needs it, and loaded into this process for good.
#pragma once

#include "compile/compiler.hpp"

namespace sharpwave {

/// Whether a module can be had without compiling, on every rank. All ranks call these alike.
bool is_compiled(const ModuleSource& source);

/// The address of a module's `sharpwave_entry`. One rank compiles it, if it is not in the cache.
void* load_module(const ModuleSource& source);

template <class Entry>
Entry entry_of(const ModuleSource& source) {
  return reinterpret_cast<Entry>(load_module(source));
}

}  // namespace sharpwave
