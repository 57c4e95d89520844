#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "kernels/equations/advection.hpp"
#include "kernels/equations/burgers.hpp"
#include "kernels/equations/gas/euler.hpp"
#include "kernels/equations/sound/acoustics.hpp"
#include "kernels/equations/sound/elasticity.hpp"
#include "kernels/equations/water/shallow_water_solvers.hpp"
#include "testing/riemann_checks.hpp"

namespace sharpwave {
namespace {

using testing::Contains;
using testing::IsEmpty;

/// Entries from -2 to 2, but positive where they must be. Flows are often supercritical.
template <class Eq>
FaceState<Eq, double> draw_side(std::mt19937_64& random) {
  std::uniform_real_distribution<double> any(-2, 2);
  std::uniform_real_distribution<double> positive(0.1, 2);
  for (;;) {
    CellState<Eq, double> cell{};
    FaceState<Eq, double> side{};
    for (int v = 0; v < num_face_variables<Eq>; ++v) cell.q[v] = side.q[v] = any(random);
    for (int m = 0; m < num_materials<Eq>; ++m) {
      side.material[m] =
          Eq::materials[m].range == MaterialField::positive ? positive(random) : any(random);
    }
    CellState<Eq, double> thinner = cell;
    thinner.q[0] -= 0.1;
    if (is_valid(Eq{}, thinner)) return side;
  }
}

template <class Eq>
class RiemannSolver : public testing::Test {};

using Solvers =
    testing::Types<Advection<1>, Advection<2>, Acoustics<1>, Acoustics<2>, Elasticity<1>,
                   Elasticity<3>, ShallowWaterRoe<1>, ShallowWaterRoe<2>, ShallowWaterFWave<1>,
                   ShallowWaterFWave<2>, Advection<3>, Acoustics<3>>;
TYPED_TEST_SUITE(RiemannSolver, Solvers, );

TYPED_TEST(RiemannSolver, HasEveryProperty) {
  const RiemannChecks<TypeParam> checks{{}, draw_side<TypeParam>};
  EXPECT_THAT(checks.failures(), IsEmpty());
}

TEST(BurgersSolver, HasEveryProperty) {
  const RiemannChecks<Burgers<1>> checks{{}, draw_side<Burgers<1>>, 0};
  EXPECT_THAT(checks.failures(), IsEmpty());
}

template <int Dim>
void check_euler() {
  for (const EulerSolver solver : {EulerSolver::roe, EulerSolver::hlle, EulerSolver::hllc}) {
    const Euler<Dim> equation{{}, 1.4, solver};
    EXPECT_THAT((RiemannChecks<Euler<Dim>>{equation, draw_side<Euler<Dim>>}.failures()), IsEmpty());
    // In supersonic flow every wave goes downstream, which holds only if they sum to the flux's
    // jump.
    std::mt19937_64 random(2);
    auto left = draw_side<Euler<Dim>>(random);
    auto right = draw_side<Euler<Dim>>(random);
    for (auto* q : {&left.q, &right.q}) {
      (*q)[Dim + 1] += 20 * (*q)[1] + 200 * (*q)[0];
      (*q)[1] += 20 * (*q)[0];
    }
    const auto upstream = solve_riemann(equation, left, right).left_going;
    EXPECT_LT(dot(upstream, upstream), 1e-20);
  }
}

TEST(EulerSolvers, HaveEveryProperty) {
  check_euler<1>();
  check_euler<2>();
  check_euler<3>();
}

/// `direction`, `compose` and `decompose` each state the eigenvectors, and must agree.
template <class Eq>
void expect_consistent_basis() {
  constexpr int n = num_variables<Eq>;
  std::mt19937_64 random(3);
  for (int sample = 0; sample < 200; ++sample) {
    const auto left = draw_side<Eq>(random);
    const auto basis = Eq{}.eigenvectors(left, draw_side<Eq>(random));
    Vec<double, n> unit{};
    unit[sample % n] = 1;
    const auto misfit = basis.compose(unit) - basis.direction(sample % n);
    const auto round_trip = basis.decompose(basis.compose(unit)) - unit;
    ASSERT_LT(dot(misfit, misfit) + dot(round_trip, round_trip), 1e-22);
  }
}

TEST(Bases, ComposeUndoesDecompose) {
  expect_consistent_basis<ShallowWaterRoe<1>>();
  expect_consistent_basis<ShallowWaterRoe<2>>();
  expect_consistent_basis<Euler<1>>();
  expect_consistent_basis<Euler<2>>();
  expect_consistent_basis<Euler<3>>();
}

TEST(ShallowWaterHlle, HasEveryProperty) {
  ShallowWaterRoe<2> equation;
  equation.uses_hlle = true;
  EXPECT_THAT(
      (RiemannChecks<ShallowWaterRoe<2>>{equation, draw_side<ShallowWaterRoe<2>>}.failures()),
      IsEmpty());
}

/// Sends everything to the right, and too much of it.
struct Faulty : Burgers<1> {
  template <class Real>
  SHARPWAVE_INLINE Fluctuations<Real, 1> fluctuations(const Side<Real>& left,
                                                      const Side<Real>& right) const {
    return {zeros<Real, 1>(), 1.01 * (flux(right) - flux(left)), Real(1.0), Real(0.0)};
  }
};

TEST(ShallowWaterBasis, IsFiniteOnDryLand) {
  const State<double, 2, 1> dry{};
  for (const double gravity : {1e-30, 9.81, 1e30}) {
    const auto basis = ShallowWater<1>{{}, gravity}.eigenvectors(dry, dry);
    EXPECT_EQ(basis.velocity[0], 0);
    EXPECT_DOUBLE_EQ(2 * basis.c * basis.inverse_2c, 1);
  }
}

TEST(RiemannChecks, FindAFaultySolver) {
  const auto failures = RiemannChecks<Faulty>{{}, draw_side<Faulty>, 0}.failures();
  EXPECT_THAT(failures, Contains("fluctuations sum to the flux difference"));
  EXPECT_THAT(failures, Contains("mirror symmetry"));
}

TEST(Upwind, AnFWaveAtRestGivesHalfToEachSide) {
  const auto result =
      upwind<WaveKind::f_waves>(split(ScalarBasis<double>{0.0}, Vec<double, 1>{3.0}));
  EXPECT_EQ(result.left_going[0], 1.5);
  EXPECT_EQ(result.right_going[0], 1.5);
}

TEST(AcousticsSolver, ReflectsAndTransmitsByTheImpedances) {
  // A unit right-going pulse meets impedance 2: R = 1/3, and 1 + R goes on at speed 1/2.
  const auto result = Acoustics<1>().fluctuations<double>({{1, 1}, {1, 1}}, {{0, 0}, {4, 0.5}});
  EXPECT_DOUBLE_EQ(result.left_going[0], -1.0 / 3);
  EXPECT_DOUBLE_EQ(result.right_going[0], -0.5 * 4 / 3);
}

}  // namespace
}  // namespace sharpwave
