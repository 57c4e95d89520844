// An equation that is whatever a user's Fortran Riemann solver makes it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "clawpack/routine_kernels.hpp"
#include "equations/catalog.hpp"
#include "equations/field_names.hpp"

namespace sharpwave {
namespace {

Model make_clawpack(const EquationContext& context) {
  const Setting& keys = context.keys;
  const int dimension = context.grid.dimension;
  Model model = read_field_names(context);
  const Names wave_types{"q", "f"};
  const int wave_type = keys["wave_type"].choice(wave_types);
  Routine::Signature signature{dimension,
                               model.num_variables(),
                               static_cast<int>(keys["waves"].integer(1, max_fields)),
                               static_cast<int>(model.materials.size()),
                               wave_type == 1,
                               {}};
  if (keys["cparam"].given()) {
    for (const Setting& entry : keys["cparam"].list()) signature.cparam.push_back(entry.number());
  }
  const std::string usual = dimension == 1 ? "rp1" : "rpn2";
  const std::string name = keys["routine"].given() ? keys["routine"].text() : usual;
  if (same_ignoring_case(name, dimension == 1 ? "rpn2" : "rp1")) {
    keys["routine"].refuse(
        fmt::format("a {}D grid needs a routine with the arguments of {}", dimension, usual));
  }
  if (!attach_routine(model,
                      Routine(keys["library"].text(), name, signature, keys["library"].origin))) {
    keys["name"].refuse("Fortran routines run on CPUs only; use the openmp build");
  }

  model.parameters.emplace_back("wave_type", wave_types[wave_type]);
  model.parameters.emplace_back("cparam", fmt::format("[{}]", fmt::join(signature.cparam, ", ")));
  model.default_reconstruction =
      model.num_variables() == 1 ? Reconstruction::component : Reconstruction::wave;
  model.takes_incident = false;
  model.is_valid = [count = model.num_variables()](const double* q, const double* /*material*/) {
    return std::all_of(q, q + count, [](double value) { return std::isfinite(value); });
  };
  model.why_unsupported = [](const Scheme& scheme) -> std::string {
    return scheme.is_classic() || scheme.is_wide() || scheme.multidimensional
               ? "a Fortran routine runs with WENO5 and its usual weights, dimension by dimension"
               : "";
  };
  return model;
}

}  // namespace

CatalogEntry clawpack_entry() {
  return {"clawpack",
          "a Fortran rp1 or rpn2 routine in a shared library",
          2,
          {"library", "routine", "variables", "material", "cparam", "waves", "wave_type", "vector"},
          make_clawpack};
}

}  // namespace sharpwave
