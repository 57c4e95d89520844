// list and info
#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "base/version.hpp"
#include "base/world.hpp"
#include "cli/commands.hpp"
#include "compile/cache.hpp"
#include "compile/toolchain.hpp"
#include "data/formats.hpp"
#include "device/gpu.hpp"
#include "device/runtime.hpp"
#include "input/document.hpp"

namespace sharpwave {
namespace {

void list_equation(const CatalogEntry& entry) {
  std::cout << fmt::format("  {:<15}{} (up to {}D)\n", entry.name, entry.summary,
                           entry.max_dimension);
  EquationContext context;
  context.grid.dimension = entry.max_dimension;
  Model model;
  try {
    model = entry.make(context);
  } catch (const InputError&) {  // its fields depend on keys that have no defaults
  }
  Names materials;
  for (const MaterialRule& rule : model.materials) materials.push_back(rule.name);
  const std::pair<const char*, Names> rows[] = {{"variables", model.variables},
                                                {"material", materials},
                                                {"derived fields", model.derived_fields},
                                                {"keys", entry.keys}};
  for (const auto& [label, names] : rows) {
    if (!names.empty()) std::cout << fmt::format("{:19}{}: {}\n", "", label, join(names));
  }
}

/// Only beside the program, or beside its bin/: a user's own program may lack their equations.
std::optional<Path> shipped_problems() {
  for (const Path& prefix : {program_folder(), program_folder().parent_path()}) {
    std::error_code error;
    Path found = std::filesystem::canonical(prefix / "share/sharpwave/problems", error);
    if (!error) return found;
  }
  return std::nullopt;
}

std::string title_of(const Path& file) {
  try {
    return read_toml(file)["title"].text();
  } catch (const InputError&) {
    return "";
  }
}

}  // namespace

int list_command(const Arguments& /*arguments*/, const Catalog& catalog) {
  std::cout << "Equations:\n";
  for (const CatalogEntry& entry : catalog) list_equation(entry);

  const auto folder = shipped_problems();
  if (!folder) return done;
  std::vector<Path> files(std::filesystem::directory_iterator(*folder), {});
  std::ranges::sort(files);
  std::cout << "\nProblems in " << folder->string() << ":\n";
  for (const Path& file : files) {
    if (file.extension() != ".toml") continue;
    std::cout << fmt::format("  {:<34}{}\n", file.filename().string(), title_of(file));
  }
  return done;
}

int info_command(const Arguments& /*arguments*/, const Catalog& /*catalog*/) {
  const BuildInfo build = build_info();
  std::cout << fmt::format("sharpwave {}\nbackend   {}\nKokkos    {}\nSIMD      {} ({} doubles)\n",
                           version, build.backend, build.kokkos_version, build.simd, build.lanes);
  if (!built_architecture().empty()) std::cout << "GPU       " << built_architecture() << '\n';
  std::cout << "MPI       " << (world::has_mpi() ? "yes" : "no") << '\n';
  std::cout << fmt::format("netCDF-C  {}\nGDAL      {}\n",
                           has_netcdf() ? "yes" : "not found; NetCDF 3 needs it",
                           has_gdal() ? "yes" : "not found; GeoTIFF needs it");
  std::cout << fmt::format("compiler  {}\ncache     {}\n", toolchain().compiler,
                           cache_folder().string());
  const Runtime runtime;
  std::cout << "threads   " << thread_count() << '\n';
  return done;
}

}  // namespace sharpwave
