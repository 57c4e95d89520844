// [scheme]
#include <fmt/format.h>

#include "problem/read_parts.hpp"

namespace sharpwave {
namespace {

const Names weno_keys{"reconstruction", "order"};
const Names classic_keys{"limiter"};

template <class Enum>
Enum choose(const Setting& setting, const Names& names, Enum if_absent) {
  return static_cast<Enum>(setting.choice(names, static_cast<int>(if_absent)));
}

void read_weno(const Setting& table, const Model& model, Scheme& scheme) {
  const Setting reconstruction = table["reconstruction"];
  scheme.reconstruction =
      choose(reconstruction, reconstruction_names, model.default_reconstruction);
  const bool needs_eigenvectors = scheme.reconstruction == Reconstruction::characteristic ||
                                  scheme.reconstruction == Reconstruction::balanced;
  if (needs_eigenvectors && !model.has_eigenvectors) {
    reconstruction.refuse(model.name + " gives no eigenvectors; use wave or component");
  }
  if (table["order"].given() && table["order"].number() != 5) table["order"].expected("5");
}

}  // namespace

Scheme read_scheme(const Setting& table, const Model& model) {
  Names keys{"method", "cfl"};
  for (const Names& more : {weno_keys, classic_keys})
    keys.insert(keys.end(), more.begin(), more.end());
  table.allow_only(keys);

  Scheme scheme;
  scheme.method = choose(table["method"], method_names, Method::weno);
  for (const std::string& key : scheme.is_classic() ? weno_keys : classic_keys) {
    if (table[key].given()) {
      table[key].refuse(
          fmt::format("does not apply to method = \"{}\"", name_of(scheme.method, method_names)));
    }
  }
  if (scheme.is_classic()) {
    scheme.limiter = choose(table["limiter"], limiter_names, Limiter::mc);
    scheme.order = 2;
    scheme.cfl = 0.9;
  } else {
    read_weno(table, model, scheme);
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
  Names keys{"method=" + name_of(scheme.method, method_names), fmt::format("cfl={}", scheme.cfl)};
  if (scheme.is_classic()) {
    keys.push_back("limiter=" + name_of(scheme.limiter, limiter_names));
  } else {
    keys.push_back("reconstruction=" + name_of(scheme.reconstruction, reconstruction_names));
    keys.push_back(fmt::format("order={}", scheme.order));
  }
  return keys;
}

}  // namespace sharpwave
