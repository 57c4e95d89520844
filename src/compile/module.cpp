#include "compile/module.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>
#include <set>

#include "base/cores.hpp"
#include "base/errors.hpp"
#include "base/memory.hpp"
#include "base/world.hpp"
#include "compile/cache.hpp"

namespace sharpwave {
namespace {

Path cached_or_compiled(const ModuleSource& source) {
  const std::string key = key_of(source);
  const std::optional<Path> found = find_cached(key);
  return found ? *found : fill_cache(source, key);
}

std::mutex loaded_mutex;
std::set<Path> loaded_files;

void fill_cache_with(const std::vector<std::pair<std::string, ModuleSource>>& jobs, int at_once) {
  std::vector<std::exception_ptr> errors(jobs.size());
  std::atomic<std::size_t> next{0};
  const auto work = [&] {
    for (std::size_t n = next++; n < jobs.size(); n = next++) {
      try {
        fill_cache(jobs[n].second, jobs[n].first);
      } catch (...) {
        errors[n] = std::current_exception();
      }
    }
  };
  std::vector<std::future<void>> workers(std::min<std::size_t>(at_once, jobs.size()));
  for (auto& worker : workers) worker = std::async(work);
  for (auto& worker : workers) worker.get();
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace

void compile_side_by_side(const std::vector<ModuleSource>& sources) {
  constexpr double bytes_of_compiler = 2e9;
  const double room = std::min(usable_cpus(), available_memory().bytes / bytes_of_compiler);
  world::on_root([&] {
    std::set<std::string> keys;
    std::vector<std::pair<std::string, ModuleSource>> jobs;
    for (const ModuleSource& source : sources) {
      const std::string key = key_of(source);
      if (keys.insert(key).second && !find_cached(key)) jobs.emplace_back(key, source);
    }
    // Not all of a large node, which may be a login node.
    fill_cache_with(jobs, static_cast<int>(std::clamp(room, 1.0, 16.0)));
  });
}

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
  const std::lock_guard lock(loaded_mutex);
  loaded_files.insert(file);
  return entry;
}

std::vector<Path> loaded_modules() {
  const std::lock_guard lock(loaded_mutex);
  return {loaded_files.begin(), loaded_files.end()};
}

}  // namespace sharpwave
