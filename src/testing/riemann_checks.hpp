// Properties that every Riemann solver must have, checked on seeded random states.
#pragma once

#include <algorithm>
#include <functional>
#include <random>
#include <set>
#include <string>

#include "kernels/riemann/equation.hpp"

namespace sharpwave {

template <class Eq>
struct RiemannChecks {
  using Side = FaceState<Eq, double>;
  using Values = FaceVec<Eq, double>;
  static constexpr int n = num_face_variables<Eq>;
  static constexpr int m = num_materials<Eq>;

  Eq equation;
  /// Draws an admissible state and material, with entries of moderate size.
  std::function<Side(std::mt19937_64&)> draw;
  /// The variable that changes sign in a mirror, or -1. Without one or a vector among the
  /// materials, the equation has no mirror image, and symmetry is not checked.
  int odd_variable = Eq::vector_variable;
  double tolerance = 1e-11;

  /// The names of the properties that fail on any of the samples.
  std::set<std::string> failures(int samples = 2000, unsigned seed = 1) const {
    std::mt19937_64 random(seed);
    std::set<std::string> failed;
    for (int sample = 0; sample < samples; ++sample) {
      const Side left = draw(random);
      const Side right = draw(random);
      if (!keeps_constants(left)) failed.insert("equal states give no fluctuations");
      if (!conserves(left, right)) failed.insert("fluctuations sum to the flux difference");
      if (!is_symmetric(left, right)) failed.insert("mirror symmetry");
      if (!has_ordered_speeds(left, right)) failed.insert("the slowest wave comes first");
      if (!pack_agrees(left, right, draw(random))) failed.insert("pack and scalar agree");
    }
    return failed;
  }

 private:
  bool is_close(const Values& a, const Values& b) const {
    const double size = std::sqrt(std::max(dot(a, a), dot(b, b)));
    return std::sqrt(dot(a - b, a - b)) <= tolerance * (1 + size);
  }

  bool keeps_constants(const Side& side) const {
    const auto solution = solve_riemann(equation, side, side);
    return is_close(solution.left_going, {}) && is_close(solution.right_going, {});
  }

  bool conserves([[maybe_unused]] const Side& left, [[maybe_unused]] Side right) const {
    if constexpr (HasFlux<Eq>) {
      if (!Eq::conservative) right.material = left.material;
      // A solver that gives only its dissipation conserves by its form, so its waves are checked.
      const auto solution = solve_riemann(equation, left, right);
      return is_close(HasDissipation<Eq>
                          ? total_fluctuation<Eq::wave_kind>(equation.waves(left, right))
                          : solution.left_going + solution.right_going,
                      flux_jump(equation, left, right));
    }
    return true;
  }

  Values mirror(Values values) const {
    if (odd_variable >= 0) values[odd_variable] *= -1;
    return values;
  }

  Side mirror(Side side) const {
    if constexpr (Eq::vector_material >= 0) side.material[Eq::vector_material] *= -1;
    return {mirror(side.q), side.material};
  }

  bool is_symmetric(const Side& left, const Side& right) const {
    if (odd_variable < 0 && Eq::vector_material < 0) return true;
    const auto solution = solve_riemann(equation, left, right);
    const auto image = solve_riemann(equation, mirror(right), mirror(left));
    return is_close(image.left_going, mirror(solution.right_going)) &&
           is_close(image.right_going, mirror(solution.left_going));
  }

  bool has_ordered_speeds(const Side& left, const Side& right) const {
    const auto waves = equation.waves(left, right);
    for (int p = 1; p < decltype(waves)::size; ++p) {
      if (waves.basis.speed(p) < waves.basis.speed(p - 1) - tolerance) return false;
    }
    return true;
  }

  /// `side` in the first lane and `other` in the rest, so that the lanes take different branches.
  static FaceState<Eq, Pack> to_pack(const Side& side, const Side& other) {
    const auto is_first = lane_indices<Pack>(0) < 0.5;
    FaceState<Eq, Pack> pack{};
    for (int v = 0; v < n; ++v) pack.q[v] = select(is_first, Pack(side.q[v]), Pack(other.q[v]));
    for (int k = 0; k < m; ++k) {
      pack.material[k] = select(is_first, Pack(side.material[k]), Pack(other.material[k]));
    }
    return pack;
  }

  static Values first_lane(const FaceVec<Eq, Pack>& pack) {
    Values values{};
    for (int v = 0; v < n; ++v) {
      double lane_values[max_lanes];
      store(lane_values, pack[v]);
      values[v] = lane_values[0];
    }
    return values;
  }

  bool pack_agrees(const Side& left, const Side& right, const Side& other) const {
    const auto scalar = solve_riemann(equation, left, right);
    const auto pack = solve_riemann(equation, to_pack(left, other), to_pack(right, left));
    return is_close(first_lane(pack.left_going), scalar.left_going) &&
           is_close(first_lane(pack.right_going), scalar.right_going);
  }
};

}  // namespace sharpwave
