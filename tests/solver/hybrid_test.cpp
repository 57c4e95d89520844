// weights = "hybrid", against WENO's own.
#include "media/media.hpp"
#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

const Names hybrid_weights{"scheme.weights=hybrid"};

double total_variation(const Values& values) {
  double total = 0;
  for (std::size_t n = 1; n < values.size(); ++n) total += std::abs(values[n] - values[n - 1]);
  return total;
}

TEST(HybridWeights, AreNoLessAccurateOnSmoothWaves) {
  for (const std::string order : {"5", "7"}) {
    for (const int n : {12, 20, 28, 40, 80, 160}) {
      const Names grid{cells(n), "scheme.order=" + order, "scheme.cfl=0.1"};
      const double weno = mean_error(make_problem(sound_1d, grid), "p");
      const double hybrid = mean_error(make_problem(sound_1d, grid + hybrid_weights), "p");
      EXPECT_LT(hybrid, (n >= 40 ? 0.5 : 1.02) * weno) << n << " cells at order " << order;
    }
  }
}

TEST(HybridWeights, OvershootNoMoreAtShocksAndShores) {
  for (const auto& [name, variable] : std::map<std::string, std::string>{
           {"sod", "rho"}, {"shu_osher", "rho"}, {"blast_waves", "rho"}, {"ritter", "h"}}) {
    // Shu and Osher's waves are smooth, and a finer grid has them taller.
    const Names grid = name == "shu_osher" ? Names{cells(1600)} : Names{};
    const Values weno = solve(shipped_problem(name, grid))[variable];
    const Values hybrid = solve(shipped_problem(name, hybrid_weights))[variable];
    const double slack = 1e-4 * (largest(weno) - smallest(weno));
    EXPECT_LT(largest(hybrid), largest(weno) + slack) << name;
    EXPECT_GT(smallest(hybrid), smallest(weno) - slack) << name;
    EXPECT_LT(total_variation(hybrid), 1.002 * total_variation(weno)) << name;
  }
}

TEST(HybridWeights, KeepALakeAtRestAndAMirrorImage) {
  const Names bed = hybrid_weights + Names{"material.b=0.5 * cos(4 * x)", "boundary.all=wall"};
  EXPECT_LT(max_difference(solve(dam_1d, bed + Names{"initial={h='1 - b'}"})["hu"], Values(100)),
            1e-14);

  const auto moved = [&](const std::string& x) {
    Solver solver(make_problem(dam_1d, hybrid_weights + Names{"material.b=0.1", "time.end=1"}));
    Values h(100);
    for (int n = 0; n < 100; ++n) h[n] = 1 + 0.3 * std::sin(0.05 * n) + (n < 20 ? 0.5 : 0);
    solver.set_values("h", x == "x" ? h : reversed(h));
    solver.advance_to(0.5);
    return solver.values("h");
  };
  EXPECT_EQ(moved("x"), reversed(moved("-x")));
}

TEST(HybridWeights, AddNoEnergyInAVaryingMedium) {
  Dice dice(5);
  for (const double contrast : {0.002, 0.04, 0.5}) {
    for (const int layers : {3, 17, 90}) {
      const Problem problem = make_problem(
          sound_1d,
          hybrid_weights + Names{cells(200), "time.end=100", "initial={p='sin(pi * x)'}",
                                 fmt::format("material={{rho='1 + {0} * sin({1} * pi * x + 1)', "
                                             "c='1 + {0} * (sin({2} * pi * x) > 0)'}}",
                                             contrast, layers, layers + dice.below(3))});
      Solver solver(problem);
      const auto energy = [&] {
        const HostField q = solver.state();
        double total = 0;
        for_cells(q.block, [&](const Index3& cell) {
          const double rho = solver.material()(0, cell);
          total += std::pow(q(0, cell) / solver.material()(1, cell), 2) / rho +
                   rho * q(1, cell) * q(1, cell);
        });
        return total;
      };
      const double first = energy();
      solver.advance_to(problem.time.end);
      EXPECT_LT(energy(), 1.0001 * first) << contrast << " in " << layers << " layers";
    }
  }
}

}  // namespace
}  // namespace sharpwave::test
