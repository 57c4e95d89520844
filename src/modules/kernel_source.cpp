#include "modules/kernel_source.hpp"

#include <fmt/format.h>

#include "base/world.hpp"
#include "boundary/side_rule.hpp"
#include "compile/cache.hpp"
#include "compile/module.hpp"
#include "device/partition.hpp"
#include "device/runtime.hpp"
#include "modules/extreme_formulas.hpp"
#include "modules/material_formulas.hpp"
#include "modules/source_formulas.hpp"

namespace sharpwave {
namespace {

/// `stepped` are the numbers in the units of a run in single precision.
using MakeKernels = Kernels* (*)(const double* number, const double* stepped, Limiter limiter,
                                 const Scheme& scheme);

std::string module_code(const std::string& header, const EquationCode& code,
                        const std::string& equation, const std::string& kernels) {
  return fmt::format(R"(#include "kernels/methods/method_for.hpp"
#include "{}"
{}
namespace sharpwave {{
struct Scheme;
template <class Number>
static auto make_equation([[maybe_unused]] const double* number) {{
  return {};
}}
extern "C" Kernels* sharpwave_entry(const double* number, [[maybe_unused]] const double* stepped,
    [[maybe_unused]] Limiter limiter, [[maybe_unused]] const Scheme& scheme) {{
  const auto equation = make_equation<double>(number);
  using Eq [[maybe_unused]] = std::decay_t<decltype(equation)>;
  return {}.release();
}}
}}
)",
                     header, code.preamble, equation, kernels);
}

/// Forms that are the same for an equation share a kernel.
Reconstruction distinct_form(const Model& model, const Scheme& scheme) {
  if (model.is_scalar) return Reconstruction::component;
  if (scheme.reconstruction == Reconstruction::characteristic ||
      scheme.reconstruction == Reconstruction::balanced) {
    const bool differ =
        model.has_interface_source || model.default_reconstruction == Reconstruction::balanced;
    if (!differ) return Reconstruction::characteristic;
  }
  return scheme.reconstruction;
}

std::string method_code(const Model& model, const Scheme& scheme) {
  if (scheme.is_classic()) return "classic_method<Eq>(limiter)";
  std::string weno = scheme.is_wide()
                         ? fmt::format("WenoOfOrder<{}, {}, {}>()", scheme.order,
                                       scheme.has_z_weights() && !scheme.reverts_to_weno5(),
                                       scheme.reverts_to_weno5())
                         : "Weno5()";
  if (scheme.is_hybrid()) weno = fmt::format("HybridWeights<decltype({})>()", weno);
  if (scheme.smooth_bed)
    return fmt::format("smooth_source_method<Eq, {}>({})", scheme.multidimensional, weno);
  return fmt::format("weno_method<Eq, Reconstruction::{}, {}>({})",
                     name_of(distinct_form(model, scheme), reconstruction_names),
                     scheme.multidimensional, weno);
}

const char* fact(bool is_so) { return is_so ? "Fact::yes" : "Fact::no"; }

constexpr const char* equation_in_floats = "make_equation<Scalar<SinglePack>>(stepped)";

std::string shape_code(const Problem& problem, const Scheme& scheme, const Tuning& tuning) {
  if (tuning.strip == 0 && !scheme.is_single()) return "NativeShape";
  if (tuning.strip == 0) {
    return fmt::format("SingleShape<decltype({}), decltype({})>", equation_in_floats,
                       method_code(problem.model, scheme));
  }
  const char* number = scheme.is_single() ? "SinglePack" : "Pack";
  if (build_info().is_gpu) {
    return fmt::format("GpuShapeOf<{}, {}, {}, {}>", number, tuning.strip, tuning.registers,
                       tuning.shared_doubles);
  }
  return fmt::format("CpuShapeOf<{}, {}{}>", number,
                     problem.grid.dimension == 2 ? "CpuShape::strip_width, " : "", tuning.strip);
}

void add_modules(const Problem& problem, std::vector<ModuleSource>& sources) {
  if (!problem.model.make_kernels) {
    Scheme scheme = problem.scheme;
    sources.push_back(specialised_kernels(problem, scheme));
    // Only the set-up on the whole grid tells which of the two a run takes.
    scheme.meets_strong_contrast = problem.model.has_modulus() && problem.material_varies();
    if (scheme.reverts_to_weno5()) sources.push_back(specialised_kernels(problem, scheme));
  }
  if (!problem.source.empty()) {
    const Box block = Partition(problem, world::size(), world::rank()).block();
    sources.push_back(source_module(problem, source_form(problem, block)).source);
  }
  if (problem.material_moves()) sources.push_back(material_module(problem).source);
  if (!problem.extremes.defined.empty()) sources.push_back(extremes_module(problem).source);
}

}  // namespace

ModuleSource specialised_kernels(const Problem& problem, const Scheme& scheme,
                                 const Tuning& tuning) {
  const Model& model = problem.model;
  const EquationCode& code = model.code;
  const bool is_uniform = !code.in_uniform_material.empty() && !problem.material_varies();
  const std::string kernels = fmt::format(
      "detail::kernels_of<{}, {}, {}, {}>(equation, {}, {})", shape_code(problem, scheme, tuning),
      fact(problem.has_capacity), fact(!problem.source.empty()), fact(may_fix_fluxes(problem)),
      scheme.is_single() ? equation_in_floats : "equation", method_code(model, scheme));
  const std::string name = code.header.empty() ? model.name : code.header.filename().string();
  return {fmt::format("the kernel for {} in {}D, {}", name, problem.grid.dimension,
                      scheme.is_classic() && !scheme.is_single() ? "classic" : scheme.describe()),
          module_code("modules/kernels_of.hpp", code,
                      is_uniform ? code.in_uniform_material : code.specialised, kernels),
          code.header};
}

ModuleSource general_kernels(const Model& model) {
  const std::string& equation = model.code.general;
  return {"all kernels for " + equation.substr(0, equation.find('{')),
          module_code("modules/choose_kernels.hpp", model.code, equation,
                      "detail::choose_kernels<NativeShape>(equation, scheme)")};
}

Kernels* load_kernels(const Problem& problem, const Scheme& scheme, const Tuning& tuning,
                      const std::vector<double>& stepped_numbers) {
  const Model& model = problem.model;
  const auto make = [&](const ModuleSource& source) {
    return entry_of<MakeKernels>(source)(model.code.numbers.data(), stepped_numbers.data(),
                                         scheme.limiter, scheme);
  };
  const ModuleSource specialised = specialised_kernels(problem, scheme, tuning);
  if (!model.code.general.empty() && !is_compiled(specialised) &&
      is_compiled(general_kernels(model))) {
    if (Kernels* kernels = make(general_kernels(model))) return kernels;
  }
  return make(specialised);
}

Names compile_kernels(const std::vector<Problem>& problems) {
  std::vector<ModuleSource> sources;
  for (const Problem& problem : problems) add_modules(problem, sources);
  compile_side_by_side(sources);
  Names places;
  for (const ModuleSource& source : sources) {
    load_module(source);
    const std::string place =
        source.label + ", in " + find_cached(key_of(source)).value_or("").string();
    if (index_of(places, place) < 0) places.push_back(place);
  }
  return places;
}

}  // namespace sharpwave
