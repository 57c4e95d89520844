// Advection conserves q in a flow without divergence.
#include "media/media.hpp"

namespace sharpwave::test {
namespace {

void expect_conserved(const Names& flow) {
  for (const std::string& scheme : stable_schemes) {
    Solver solver(media_case("swirl", flow + Names{scheme}));
    const double total = sum(solver.values("q"));
    solver.advance_to(solver.problem().time.end);
    const Values q = solver.values("q");
    EXPECT_NEAR(sum(q) / total, 1, 1e-12) << scheme << solver.problem().resolved;
    if (!solver.problem().scheme.is_classic()) continue;
    EXPECT_GT(smallest(q), -1e-14);
    EXPECT_LT(largest(q), 1 + 1e-14);
  }
}

TEST(ExperimentAdvection, ConservesInTheSwirl) {
  expect_conserved({});
  expect_conserved({"grid.cells=[17, 23]", "boundary.all=wall", "material.sampling=center"});
}

TEST(Advection, ConservesInRandomFlowsIn2dAnd3d) {
  Dice dice(2);
  const auto wave = [&](const char* x) {
    return fmt::format("{} * sin({} * pi * {} + {})", dice.between(0.3, 1), 2 + 2 * dice.below(2),
                       x, dice.between(0, 6));
  };
  for (int n = 0; n < 3; ++n) {
    // From the stream function sin(2π a x + b) sin(2π c y + d).
    const Names eddies{
        fmt::format("define={{a={}, b={}, c={}, d={}}}", 1 + dice.below(3), dice.between(0, 6),
                    1 + dice.below(3), dice.between(0, 6)),
        "material.u=c * sin(2 * pi * a * x + b) * cos(2 * pi * c * y + d) + " + wave("y"),
        "material.v=-a * cos(2 * pi * a * x + b) * sin(2 * pi * c * y + d) + " + wave("x"),
        "time.end=0.4"};
    expect_conserved(eddies + Names{"grid.cells=[19, 14]"});
  }
  expect_conserved({"grid={lower=[0, 0, 0], upper=[1, 1, 1], cells=[11, 12, 13]}", "time.end=0.4",
                    "material.u=2 * sin(pi * x)^2 * sin(2 * pi * y) * sin(2 * pi * z)",
                    "material.v=-sin(2 * pi * x) * sin(pi * y)^2 * sin(2 * pi * z)",
                    "material.w=-sin(2 * pi * x) * sin(2 * pi * y) * sin(pi * z)^2"});
}

TEST(Advection, ConservesInAVortexWithASharpEdgeOrAKink) {
  for (const char* spin : {"r < 0.37 ? 3 : 0", "max(0, 4 - 10 * r)"}) {
    expect_conserved(
        {fmt::format("define={{r='sqrt((x - 0.5)^2 + (y - 0.52)^2)', spin='{}'}}", spin),
         "material={u='-spin * (y - 0.52)', v='spin * (x - 0.5)'}", "grid.cells=[24, 24]",
         "time.end=1"});
  }
}

TEST(Advection, KeepsAConstantWhateverTheDivergence) {
  for (const std::string& scheme : stable_schemes) {
    const Values q = solve(media_case("swirl", {scheme, "material.u=sin(2 * pi * x)",
                                                "initial.q=0.3", "grid.cells=[16, 16]"}))["q"];
    EXPECT_EQ(q, Values(256, 0.3)) << scheme;
  }
}

TEST(Advection, FollowsTheCharacteristicsOfAFlowThatDiverges) {
  const Names spreading{"material.u=x^2", "boundary.all=extrapolate",
                        "define.q0=exp(-200 * (x / (1 + x * t) - 0.35)^2)", "initial.q=q0",
                        "exact.q=q0"};
  EXPECT_GT(observed_order(advection_1d, spreading, "q", 400), 1.9);
  // Each side of a jump in the velocity has its own speed up to the face.
  const Names faster{"material.u=x < 0.5 ? 0.5 : 1", "boundary.all=extrapolate",
                     "define.q0=exp(-400 * ((x < 0.5 ? x : 0.25 + x / 2) - 0.3 - t / 2)^2)",
                     "initial.q=q0", "exact.q=q0"};
  EXPECT_GT(observed_order(advection_1d, faster, "q", 200), 1.9);
}

}  // namespace
}  // namespace sharpwave::test
