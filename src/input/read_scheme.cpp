// [scheme]
#include <fmt/format.h>

#include <cmath>

#include "input/read_parts.hpp"

namespace sharpwave {
namespace {

template <class Enum>
Enum choose(const Setting& setting, const Names& names, Enum if_absent) {
  return static_cast<Enum>(setting.choice(names, static_cast<int>(if_absent)));
}

void read_weno(const Setting& table, const Problem& problem, Scheme& scheme) {
  const Model& model = problem.model;
  const Setting reconstruction = table["reconstruction"];
  scheme.reconstruction =
      choose(reconstruction, reconstruction_names, model.default_reconstruction);
  const bool needs_eigenvectors = scheme.reconstruction == Reconstruction::characteristic ||
                                  scheme.reconstruction == Reconstruction::balanced;
  if (scheme.reconstruction != Reconstruction::component && !model.has_waves)
    reconstruction.refuse("bounds on the speeds give no waves or eigenvectors; use component");
  if (needs_eigenvectors && !model.has_eigenvectors) {
    reconstruction.refuse(model.name + " gives no eigenvectors; use wave or component");
  }
  if (const Setting order = table["order"]; order.given()) {
    if (order.number() != 5 && order.number() != 7 && order.number() != 9)
      order.expected("5, 7 or 9");
    scheme.order = static_cast<int>(order.number());
  }
  scheme.integrator = choose(table["integrator"], integrator_names, TimeIntegrator::ssprk104);
  scheme.multidimensional = table["multidimensional"].given() && table["multidimensional"].flag();
  const bool is_preferred =
      model.rules.prefers_smooth_bed && scheme.reconstruction == Reconstruction::balanced;
  scheme.smooth_bed = table["smooth_bed"].given() ? table["smooth_bed"].flag() : is_preferred;
  // Jiang and Shu's weights lose order at extrema, enough to hold a smooth bed just below 4.
  scheme.weights =
      choose(table["weights"], weight_names, scheme.smooth_bed ? WenoWeights::z : WenoWeights::js);
  // SSPRK(10,4) keeps the paper's margin of a fifth at every order.
  scheme.cfl = scheme.integrator == TimeIntegrator::ssprk33
                   ? 0.45
                   : std::round(245 * scheme.stability_limit() / 3.09) / 100;
}

/// Why a scheme makes no sense for a problem; empty if it does.
std::string why_unsupported(const Scheme& scheme, const Problem& problem) {
  const Model& model = problem.model;
  if (scheme.is_classic() && scheme.limiter == Limiter::transmission && !model.has_modulus())
    return "the transmission limiter is for acoustics and elasticity; use mc";
  if (scheme.smooth_bed && !model.has_smooth_source)
    return "smooth_bed needs shallow_water with solver = \"fwave\"";
  if (scheme.smooth_bed && scheme.reconstruction != Reconstruction::balanced)
    return "smooth_bed needs reconstruction = \"balanced\"";
  if (scheme.multidimensional && !model.has_face_quadrature) {
    return "multidimensional is for conservation laws in 2D and 3D; linear equations in a uniform "
           "medium have their full order without it";
  }
  if (scheme.multidimensional && model.has_modulus() && problem.material_varies())
    return "multidimensional needs a uniform medium; in one that varies the order is 2 in any case";
  return model.why_unsupported ? model.why_unsupported(scheme) : "";
}

}  // namespace

Scheme read_scheme(const Setting& table, const Problem& problem) {
  const Model& model = problem.model;
  Names keys{"method", "cfl", "precision"};
  for (const Names& more : {weno_keys, classic_keys})
    keys.insert(keys.end(), more.begin(), more.end());
  table.allow_only(keys);

  Scheme scheme;
  scheme.method = choose(table["method"], method_names, Method::weno);
  scheme.precision = choose(table["precision"], precision_names, Precision::of_doubles);
  for (const std::string& key : scheme.is_classic() ? weno_keys : classic_keys) {
    if (table[key].given()) {
      table[key].refuse(
          fmt::format("does not apply to method = \"{}\"", name_of(scheme.method, method_names)));
    }
  }
  if (scheme.is_classic()) {
    scheme.limiter = choose(table["limiter"], limiter_names, model.default_limiter);
    scheme.splitting = choose(table["splitting"], splitting_names, Splitting::strang);
    scheme.order = 2;
    scheme.cfl = 0.9;
  } else {
    read_weno(table, problem, scheme);
  }

  if (const std::string reason = why_unsupported(scheme, problem); !reason.empty()) {
    Scheme in_double = scheme;
    in_double.precision = Precision::of_doubles;
    if (why_unsupported(in_double, problem).empty()) table["precision"].refuse(reason);
    for (const char* key :
         {"smooth_bed", "multidimensional", "weights", "order", "limiter", "method"}) {
      if (table[key].given()) table[key].refuse(reason);
    }
    table.refuse(reason);
  }

  if (const Setting cfl = table["cfl"]; cfl.given()) {
    scheme.cfl = cfl.positive_number();
    if (scheme.cfl > scheme.stability_limit()) {
      cfl.refuse(fmt::format("{} is beyond this scheme's stability limit of {}", scheme.cfl,
                             scheme.stability_limit()));
    }
  }
  return scheme;
}

Names spell_out(const Scheme& scheme) {
  Names keys{"method=" + name_of(scheme.method, method_names), fmt::format("cfl={}", scheme.cfl),
             "precision=" + name_of(scheme.precision, precision_names)};
  if (scheme.is_classic()) {
    keys.push_back("limiter=" + name_of(scheme.limiter, limiter_names));
    keys.push_back("splitting=" + name_of(scheme.splitting, splitting_names));
  } else {
    keys.push_back("reconstruction=" + name_of(scheme.reconstruction, reconstruction_names));
    keys.push_back(fmt::format("order={}", scheme.order));
    keys.push_back("weights=" + name_of(scheme.weights, weight_names));
    keys.push_back("integrator=" + name_of(scheme.integrator, integrator_names));
  }
  return keys;
}

}  // namespace sharpwave
