// The numerical scheme that a problem asks for.
#pragma once

#include <cfloat>

#include "base/text.hpp"
#include "kernels/numbers/limiter.hpp"
#include "kernels/reconstruction/form.hpp"

namespace sharpwave {

enum class Method { weno, classic };
inline const Names method_names{"weno", "classic"};

inline const Names reconstruction_names{"component", "characteristic", "wave", "balanced"};

inline const Names limiter_names{"minmod", "van_leer", "mc", "superbee", "transmission"};

enum class Splitting { strang, godunov };
inline const Names splitting_names{"strang", "godunov"};

enum class TimeIntegrator { ssprk104, ssprk33 };
inline const Names integrator_names{"ssprk104", "ssprk33"};

enum class WenoWeights { js, z, hybrid };
inline const Names weight_names{"js", "z", "hybrid"};

enum class Precision { of_doubles, of_floats };
inline const Names precision_names{"double", "single"};

template <class Enum>
std::string name_of(Enum value, const Names& names) {
  return names[static_cast<int>(value)];
}

struct Scheme {
  Method method = Method::weno;
  Reconstruction reconstruction = Reconstruction::component;
  Limiter limiter = Limiter::mc;
  Splitting splitting = Splitting::strang;
  int order = 5;  // in space
  WenoWeights weights = WenoWeights::js;
  Precision precision = Precision::of_doubles;
  bool multidimensional = false;
  bool smooth_bed = false;
  TimeIntegrator integrator = TimeIntegrator::ssprk104;
  double cfl = 2.45;
  /// No key: the solver sets it where there is a modulus, once it knows the material.
  bool meets_strong_contrast = false;

  bool is_classic() const { return method == Method::classic; }
  bool is_single() const { return precision == Precision::of_floats; }
  /// The spacing of the numbers above 1.
  double epsilon() const { return is_single() ? FLT_EPSILON : DBL_EPSILON; }
  bool is_hybrid() const { return weights == WenoWeights::hybrid; }
  /// Where the data are rough, hybrid weights are the default ones.
  bool has_z_weights() const { return weights == WenoWeights::z || (is_hybrid() && smooth_bed); }
  /// Whether it takes its weights from kernels/reconstruction/weno_wide.hpp.
  bool is_wide() const { return order > 5 || has_z_weights() || smooth_bed; }
  /// Whether those give way to WENO5 on rough data.
  bool reverts_to_weno5() const {
    return is_wide() && meets_strong_contrast && reconstruction != Reconstruction::component &&
           reconstruction != Reconstruction::wave;
  }
  int ghosts() const { return is_wide() ? 5 : order / 2 + 1; }

  int time_order() const {
    if (is_classic()) return 2;
    return integrator == TimeIntegrator::ssprk104 ? 4 : 3;
  }

  /// The CFL number beyond which linear waves grow, in any dimension: from von Neumann's analysis
  /// of the linear weights.
  double stability_limit() const {
    constexpr double limits[2][3] = {{3.09, 2.84, 2.68}, {1.43, 1.24, 1.12}};
    return is_classic() ? 1.0 : limits[static_cast<int>(integrator)][(order - 5) / 2];
  }

  /// "WENO5 wave", "WENO7-Z component ssprk33", "classic mc"
  std::string describe() const {
    const std::string in_single = is_single() ? " single" : "";
    if (is_classic()) {
      return "classic " + name_of(limiter, limiter_names) +
             (splitting == Splitting::godunov ? " godunov" : "") + in_single;
    }
    return "WENO" + std::to_string(order) + name_of(weights, {" ", "-Z ", "-hybrid "}) +
           name_of(reconstruction, reconstruction_names) +
           (multidimensional ? " multidimensional" : "") + (smooth_bed ? " smooth_bed" : "") +
           (integrator == TimeIntegrator::ssprk33 ? " ssprk33" : "") + in_single;
  }
};

}  // namespace sharpwave
