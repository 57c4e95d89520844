// An equation that is whatever a user's Fortran Riemann solver makes it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "clawpack/routine_kernels.hpp"
#include "clawpack/routine_trial.hpp"
#include "equations/catalog.hpp"
#include "problem/field_names.hpp"

namespace sharpwave {
namespace {

/// The name of the subroutine. Unless the file gives one, it is the usual one that the library has.
std::string routine_name(const Setting& key, const FortranLibrary& library, int dimension) {
  const std::string usual = Interface{dimension, false}.name();
  const std::string pointwise = Interface{dimension, true}.name();
  if (!key.given())
    return !library.subroutine(usual) && library.subroutine(pointwise) ? pointwise : usual;
  const std::string name = lower_case(key.text());
  const Names unfit{Interface{3 - dimension, false}.name(),
                    Interface{3 - dimension, true}.name(),
                    "rpt2",
                    "rpt2_ptwise",
                    "rpn3",
                    "rpt3",
                    "rptt3"};
  if (index_of(unfit, name) >= 0) {
    key.refuse(fmt::format("a {}D grid needs a routine with the arguments of {} or {}, not {}",
                           dimension, usual, pointwise, name));
  }
  return name;
}

void* find_subroutine(const Setting& keys, const FortranLibrary& library, const std::string& name) {
  if (void* function = library.subroutine(name)) return function;
  Names others;
  for (const char* other : {"rp1", "rp1_ptwise", "rpn2", "rpn2_ptwise", "rpt2", "rpn3"}) {
    if (library.subroutine(other) != nullptr) others.emplace_back(other);
  }
  keys["library"].refuse(fmt::format("{} has no Fortran subroutine '{}'{}", keys["library"].text(),
                                     name, others.empty() ? "" : "; it has " + join(others)));
}

void check_arguments(const Setting& key, std::optional<int> count, const Interface& expected) {
  if (!count || count == expected.arguments()) return;
  // One with 14 may also be an rpn2 of Clawpack 4, so the count alone names no interface.
  key.refuse(fmt::format(
      "the routine has {} arguments, but Clawpack 5's {} has {}. Those of rp1, rpn2, rp1_ptwise "
      "and rpn2_ptwise number 14, 15, 11 and 12, and a pointwise routine's name must end in "
      "_ptwise",
      *count, expected.name(), expected.arguments()));
}

Model make_clawpack(const EquationContext& context) {
  const Setting& keys = context.keys;
  const int dimension = context.grid.dimension;
  Model model = read_field_names(context);
  const Names wave_types{"q", "f"};
  const int wave_type = keys["wave_type"].choice(wave_types);
  const RowSizes sizes{model.num_variables(),
                       static_cast<int>(keys["waves"].integer(1, max_fields)),
                       static_cast<int>(model.materials.size())};
  FortranLibrary& library = FortranLibrary::load(keys["library"].text(), keys["library"].origin);
  const std::string name = routine_name(keys["routine"], library, dimension);
  const Routine routine{&library,
                        name,
                        find_subroutine(keys, library, name),
                        {dimension, name.ends_with("_ptwise")},
                        sizes,
                        wave_type == 1,
                        std::make_shared<std::vector<Constants>>(read_constants(keys, library))};
  check_arguments(keys["routine"], library.arguments_of(name), routine.interface);
  if (!attach_routine(model, routine))
    keys["name"].refuse("Fortran routines run on CPUs only; use the openmp build");
  model.try_out = [routine, keys](const Problem& problem, const HostField& material,
                                  const HostField& q) {
    try_routine(routine, keys, problem, material, q);
  };

  model.parameters.emplace_back("routine", "'" + name + "'");
  model.parameters.emplace_back("waves", std::to_string(sizes.waves));
  model.parameters.emplace_back("wave_type", wave_types[wave_type]);
  model.parameters.emplace_back("cparam",
                                keys["cparam"].given() ? constants_text(keys["cparam"]) : "[]");
  for (const char* key : {"common", "module"})
    model.parameters.emplace_back(key, constants_text(keys[key]));
  model.default_reconstruction =
      model.num_variables() == 1 ? Reconstruction::component : Reconstruction::wave;
  model.takes_incident = false;
  model.is_valid = [count = model.num_variables()](const double* q, const double* /*material*/) {
    return std::all_of(q, q + count, [](double value) { return std::isfinite(value); });
  };
  model.why_unsupported = [](const Scheme& scheme) -> std::string {
    if (scheme.is_single()) return "a Fortran routine computes in double precision";
    return scheme.is_wide() || scheme.is_hybrid() || scheme.multidimensional
               ? "a Fortran routine runs with the classic scheme, or with WENO5 and its usual "
                 "weights, dimension by dimension"
               : "";
  };
  return model;
}

}  // namespace

CatalogEntry clawpack_entry() {
  return {"clawpack",
          "a Fortran rp1 or rpn2 routine in a shared library",
          2,
          {"library", "routine", "variables", "material", "cparam", "common", "module", "waves",
           "wave_type", "vector"},
          make_clawpack};
}

}  // namespace sharpwave
