// Equations as a user writes them, and the library's interface.
#include "sharpwave.hpp"
#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

/// Shallow water in depth and velocity: a matrix, and no flux.
struct PrimitiveWater : Equation {
  static constexpr auto name = "primitive_water";
  static constexpr int dimension = 1;
  static constexpr std::array variables{"h", "u"};
  double gravity = 9.81;

  template <class Keys>
  void parameters(Keys key) {
    key("gravity", gravity);
  }

  template <class Real>
  SHARPWAVE_INLINE Vec<Vec<Real, 2>, 2> matrix(const State<Real, 2, 0>& side) const {
    return {{{side.q[1], side.q[0]}, {Real(gravity), side.q[1]}}};
  }

  template <class Real>
  SHARPWAVE_INLINE auto waves(const State<Real, 2, 0>& left, const State<Real, 2, 0>& right) const {
    auto mean = 0.5 * (left.q + right.q);
    auto jump = right.q - left.q;
    const Real c = sqrt(gravity * mean[0]);
    const Real slow = 0.5 * (jump[0] / mean[0] - jump[1] / c);
    const Real fast = 0.5 * (jump[0] / mean[0] + jump[1] / c);
    return plain_waves<Real, 2, 2>({{{slow * mean[0], -slow * c}, {fast * mean[0], fast * c}}},
                                   {mean[1] - c, mean[1] + c});
  }
};

/// Nothing but waves, so that the total fluctuation is a Riemann problem's.
struct Drift : Equation {
  static constexpr auto name = "drift";
  static constexpr int dimension = 1;
  static constexpr std::array variables{"q"};
  static constexpr std::array materials{MaterialField{"u"}};

  template <class Real>
  SHARPWAVE_INLINE auto waves(const State<Real, 1, 1>& left, const State<Real, 1, 1>& right) const {
    return plain_waves<Real, 1, 1>({right.q - left.q}, left.material);
  }
};

Problem own_problem(const std::string& text, const Names& overrides) {
  return parse_problem(text, catalog_of<PrimitiveWater, Drift>(), overrides);
}

TEST(OwnEquation, WithAMatrixAgreesWithTheConservativeFormToOrderFour) {
  const auto difference = [](int n) {
    const Names smooth{cells(n), "boundary.all=periodic", "scheme.cfl=1", "time.end=0.2",
                       "define={depth='1 + 0.3 * sin(pi * x)', speed='0.4 * cos(pi * x + 1)'}"};
    const Names primitive{"equation.name=primitive_water", "initial={h='depth', u='speed'}",
                          form("component")};
    return mean_difference(
        solve(own_problem(dam_1d, smooth + primitive))["h"],
        solve(dam_1d, smooth + Names{"initial={h='depth', hu='depth * speed'}"})["h"]);
  };
  EXPECT_GT(std::log2(difference(100) / difference(200)), 4);
  EXPECT_GT(std::log2(difference(200) / difference(400)), 4);
}

TEST(OwnEquation, WithPlainWavesRunsWithWaveSlopesAndTheClassicScheme) {
  const Names faint{cells(200), "boundary.all=periodic", "equation.name=primitive_water",
                    "initial={h='1 + 1e-7 * sin(pi * x + 1)'}",
                    "exact={h='1 + 1e-7 * sin(pi * x + 1) * cos(pi * t)'}"};
  EXPECT_LT(mean_error(own_problem(dam_1d, faint + Names{form("wave")}), "h"), 1e-13);
  EXPECT_LT(mean_error(own_problem(dam_1d, faint + Names{"scheme.method=classic"}), "h"), 1e-11);
}

TEST(OwnEquation, WithOnlyWavesEqualsTheBuiltInOne) {
  EXPECT_LT(max_difference(solve(own_problem(advection_1d, {"equation.name=drift"})),
                           solve(advection_1d)),
            1e-13);
}

TEST(OwnEquation, HasItsKeysChecked) {
  const auto action = [] { own_problem(dam_1d, {"equation={name='primitive_water', gravty=1}"}); };
  EXPECT_THAT(message_of<InputError>(action), HasSubstr("did you mean 'gravity'"));
}

TEST(Library, SetsTheStateAndChecksIt) {
  Solver solver(make_problem(dam_1d, {"initial.h=0.01"}));
  solver.set_values("h", Solver(make_problem(dam_1d)).values("h"));
  EXPECT_THAT(message_of<InputError>([&] { solver.set_values("h", Values(100, -1)); }),
              HasSubstr("h = -1"));
  EXPECT_THAT(message_of<InputError>([&] { solver.set_values("h", {1}); }),
              HasSubstr("100 values"));
  solver.advance_to(0.3);
  EXPECT_EQ(state_of(solver), solve(dam_1d));
}

}  // namespace
}  // namespace sharpwave::test
