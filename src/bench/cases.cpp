#include "bench/cases.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "compile/toolchain.hpp"
#include "device/gpu.hpp"
#include "device/partition.hpp"
#include "device/runtime.hpp"
#include "equations/catalog.hpp"
#include "fields/initial_data.hpp"
#include "input/document.hpp"
#include "input/read_problem.hpp"
#include "modules/kernel_source.hpp"
#include "time/integrator.hpp"

namespace sharpwave {
namespace {

struct ListedCase {
  std::string name;
  int dimension;
  double operations;

  Problem read(const Names& overrides) const {
    return read_problem(toolchain().shared("bench") / (name + ".toml"), built_in_equations(),
                        overrides);
  }
};

std::vector<ListedCase> listed_cases() {
  std::vector<ListedCase> cases;
  for (const Setting& entry :
       read_toml(toolchain().shared("bench") / "cases.toml")["case"].tables())
    cases.push_back({entry["name"].text(), static_cast<int>(entry["dimension"].integer(2, 3)),
                     entry["operations"].positive_number()});
  return cases;
}

std::string cube_of(int width, int dimension) {
  return fmt::format("grid.cells=[{}]", join(Names(dimension, std::to_string(width))));
}

/// Of the grid that the overrides give, or 0.
int dimension_given(const Names& overrides) {
  return static_cast<int>(parse_toml("", "--set", overrides)["grid"]["cells"].children.size());
}

/// Both precisions do the same arithmetic.
std::string kernel_in_double(const Problem& problem) {
  Scheme scheme = problem.scheme;
  scheme.precision = Precision::of_doubles;
  return specialised_kernels(problem, scheme).code;
}

}  // namespace

std::vector<BenchCase> standard_cases(const Names& overrides, bool for_few_cores) {
  const int dimension = dimension_given(overrides);
  if (dimension == 1)
    throw InputError("--set grid.cells: no standard case is 1D; name a problem file");
  std::vector<BenchCase> cases;
  std::set<std::string> problems;
  for (const ListedCase& listed : listed_cases()) {
    if (dimension > 1 && dimension <= 3 && dimension != listed.dimension) continue;
    const int small = listed.dimension == 2 ? 500 : 64;
    const int large =
        listed.dimension == 2 ? (for_few_cores ? 2048 : 4096) : (for_few_cores ? 160 : 256);
    for (const std::string& precision : precision_names) {
      for (const int width : {large, small}) {
        Names all{cube_of(width, listed.dimension), "scheme.precision=" + precision};
        all.insert(all.end(), overrides.begin(), overrides.end());
        Problem problem = listed.read(all);
        if (problems.insert(problem.resolved).second)
          cases.push_back({listed.name, std::move(problem), true, width == small});
      }
    }
  }
  return cases;
}

std::optional<std::string> why_unfit(const Problem& problem, int solvers) {
  try {
    const Box block = Partition(problem, world::size(), world::rank()).block();
    const double bytes = solvers * field_bytes(problem, block, register_count);
    const bool is_gpu = build_info().is_gpu;
    require_memory(problem, is_gpu ? solvers * field_bytes(problem, block, 1) : bytes);
    if (world::largest(is_gpu && bytes > 0.9 * gpu_in_use().memory_bytes ? 1 : 0) > 0)
      return "the GPU has too little memory for " + problem.grid.describe() + " cells";
  } catch (const InputError& error) {
    return error.what();
  }
  return std::nullopt;
}

std::optional<double> operations_of(const Problem& problem) {
  static const auto by_kernel = [] {
    std::map<std::string, double> operations;
    for (const ListedCase& listed : listed_cases())
      operations[kernel_in_double(listed.read({}))] = listed.operations;
    return operations;
  }();
  if (problem.model.make_kernels) return std::nullopt;
  const auto found = by_kernel.find(kernel_in_double(problem));
  return found == by_kernel.end() ? std::nullopt : std::optional(found->second);
}

double bytes_of(const Problem& problem) {
  const Integrator stages = make_integrator(problem.scheme, problem.grid.dimension,
                                            problem.model.has_source || !problem.source.empty());
  double states = 0;
  for (const StageRule& stage : stages)
    states += 2 + (stage.euler_weight != 1 ? 1 : 0) + (stage.saved_weight > 0 ? 1 : 0);
  const auto materials = std::ranges::count_if(problem.material, std::mem_fn(&FieldSource::varies));
  return (problem.scheme.is_single() ? 4 : 8) *
         (states / static_cast<double>(stages.size()) * problem.model.num_variables() +
          static_cast<double>(materials));
}

}  // namespace sharpwave
