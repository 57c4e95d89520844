// The numerical scheme that a problem asks for.
#pragma once

#include "base/text.hpp"
#include "kernels/limiter.hpp"

namespace sharpwave {

enum class Method { weno, classic };
inline const Names method_names{"weno", "classic"};

enum class Reconstruction { component, characteristic, wave, balanced };
inline const Names reconstruction_names{"component", "characteristic", "wave", "balanced"};

inline const Names limiter_names{"minmod", "van_leer", "mc", "superbee"};

template <class Enum>
std::string name_of(Enum value, const Names& names) {
  return names[static_cast<int>(value)];
}

struct Scheme {
  Method method = Method::weno;
  Reconstruction reconstruction = Reconstruction::component;
  Limiter limiter = Limiter::mc;
  int order = 5;  // in space
  double cfl = 2.45;

  bool is_classic() const { return method == Method::classic; }
  int ghosts() const { return order / 2 + 1; }
  int time_order() const { return is_classic() ? 2 : 4; }

  /// The CFL number beyond which linear waves grow, in any dimension.
  double stability_limit() const { return is_classic() ? 1.0 : 3.09; }

  /// "WENO5 wave", "classic mc"
  std::string describe() const {
    if (is_classic()) return "classic " + name_of(limiter, limiter_names);
    return "WENO" + std::to_string(order) + " " + name_of(reconstruction, reconstruction_names);
  }
};

}  // namespace sharpwave
