// Compiled modules on disk. An entry is one file, named by its key, that ends with the digest of
// its bytes. It appears by a rename, so it is whole or absent, however a process ends.
#pragma once

#include <optional>

#include "compile/compiler.hpp"

namespace sharpwave {

/// $SHARPWAVE_CACHE, or else sharpwave/ in the user's folder for caches. It may not exist yet.
Path cache_folder();

/// A whole entry, among the shipped ones or in the user's cache.
std::optional<Path> find_cached(const std::string& key);

/// Compiles an entry into the user's cache, unless another process does so first.
Path fill_cache(const ModuleSource& source, const std::string& key);

/// A short text in the user's cache. One that is damaged is not found.
std::optional<std::string> read_note(const std::string& name);
void write_note(const std::string& name, const std::string& text);

}  // namespace sharpwave
