// Counts the arithmetic of the standard cases' kernels, from which `bench` takes its share of the
// peak. If a kernel has changed, this gives the new number for bench/cases.toml.
#include "bench/cases.hpp"
#include "bench/counted.hpp"
#include "kernels/equations/gas/euler.hpp"
#include "kernels/equations/sound/acoustics.hpp"
#include "kernels/equations/water/shallow_water_solvers.hpp"
#include "kernels/methods/method_for.hpp"
#include "modules/kernels_of.hpp"
#include "support/solve.hpp"

namespace sharpwave::test {
namespace {

/// On a grid with no symmetry, so that no two cells share their operands. It is periodic, so that
/// the work in its ghost cells repeats that inside.
template <class Eq>
void expect_listed_count(const std::string& name, const Eq& equation) {
  Names overrides{Eq::dimension == 2
                      ? "grid={lower=[-0.87, -0.93], upper=[1.13, 1.07], cells=[23, 19]}"
                      : "grid={lower=[-0.87, -0.93, -0.79], upper=[1.13, 1.07, 1.21], "
                        "cells=[11, 9, 7]}",
                  "boundary.all=periodic"};
  if (HasOwnMethods<Eq>) {
    const std::string phase =
        Eq::dimension == 2 ? "x + sqrt(2) * y" : "x + sqrt(2) * y + sqrt(3) * z";
    overrides.push_back(fmt::format("material={{rho='2 + sin({0})', c='2 + cos({0})'}}", phase));
  }
  Problem problem =
      read_problem(source_path("bench/" + name + ".toml"), built_in_equations(), overrides);
  const double listed = operations_of(problem).value();
  problem.model.make_kernels = [&](const Scheme& /*scheme*/) {
    return detail::kernels_of<CpuShapeOf<counting::Counted>, Fact::no, Fact::no, Fact::no>(
        equation, equation, weno_method<Eq, Reconstruction::characteristic, false>(Weno5()));
  };
  counting::tally = {};
  const Solver solver(problem);  // which runs one stage, to find the wave speeds
  const auto cells = static_cast<double>(problem.grid.cells.product());
  EXPECT_NEAR(counting::tally.operations / cells, listed, 0.02 * listed) << name;
}

TEST(Operations, AreThoseThatBenchLists) {
  expect_listed_count("shallow_water_2d", ShallowWaterRoe<2, Fixed<false>>{{{}, 1.0, false}});
  expect_listed_count("acoustics_2d", Acoustics<2>{});
  expect_listed_count("acoustics_3d", Acoustics<3>{});
  expect_listed_count("euler_2d", Euler<2, Fixed<EulerSolver::hllc>>{{}, 1.4});
  expect_listed_count("euler_3d", Euler<3, Fixed<EulerSolver::hllc>>{{}, 1.4});
}

}  // namespace
}  // namespace sharpwave::test
