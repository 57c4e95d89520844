// Leaving out the regions in which nothing happens changes no bit.
#include <cstring>

#include "device/runtime.hpp"
#include "media/media.hpp"
#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

struct Effort {
  Fields state;
  Clock clock;
  double cell_stages;
};

Effort effort_of(const Problem& problem, bool computes_all) {
  TestSwitches switches;
  switches.poison = true;
  switches.computes_all = computes_all;
  Solver solver(problem, switches);
  solver.advance_to(0.37 * problem.time.end);
  state_of(solver);
  solver.advance_to(problem.time.end);
  return {state_of(solver), solver.clock(),
          solver.cell_stages_per_second() * solver.stepping_seconds()};
}

/// The share of the cells that were computed.
double expect_no_change(const std::string& text, const Names& overrides) {
  SCOPED_TRACE(join(overrides));
  const Problem problem = make_problem(text, overrides);
  const Effort all = effort_of(problem, true);
  const Effort some = effort_of(problem, false);
  for (const auto& [name, values] : all.state) {
    EXPECT_EQ(std::memcmp(values.data(), some.state.at(name).data(), 8 * values.size()), 0) << name;
  }
  EXPECT_EQ(some.clock.steps, all.clock.steps);
  EXPECT_EQ(some.clock.cfl_rate, all.clock.cfl_rate);
  EXPECT_EQ(some.clock.safeguarded_faces, all.clock.safeguarded_faces);
  return some.cell_stages / all.cell_stages;
}

/// The kernels of a GPU leave nothing out.
testing::Matcher<double> is_share_below(double on_a_cpu) {
  if (build_info().is_gpu) return testing::DoubleNear(1, 1e-9);
  return testing::Lt(on_a_cpu);
}

const Names drop{"grid.cells=[141, 133]", "time.end=0.12",
                 "initial={sampling='center', h='1 + 0.2 * ((x - 0.03)^2 + (y - 0.9)^2 < 0.002)'}"};

TEST(QuietRegions, SleepAroundADropWithAnyScheme) {
  for (const char* scheme : {"{}", "{order=9}", "{integrator='ssprk33'}", "{method='classic'}",
                             "{multidimensional=true}"}) {
    EXPECT_THAT(expect_no_change(water_2d, drop + Names{std::string("scheme=") + scheme}),
                is_share_below(0.6));
  }
  // Its rounding carries a faint change further.
  EXPECT_THAT(expect_no_change(water_2d, drop + Names{"scheme.precision=single"}),
              is_share_below(0.8));
}

TEST(QuietRegions, WakeForTheSidesAndForEvents) {
  EXPECT_THAT(
      expect_no_change(water_2d, drop + Names{"boundary={all='wall', x_upper={type='inflow', "
                                              "h='1 + (t > 0.05 && y < 0.3)'}}"}),
      is_share_below(0.8));
  expect_no_change(water_2d,
                   drop + Names{"event=[{time=0.06, state={hv='hv + 0.1 * (x > 0.7)'}}]"});
}

TEST(QuietRegions, KeepTheSpeedOfTheirWaves) {
  // The sleeping half has the faster waves, and so sets the step.
  EXPECT_THAT(
      expect_no_change(sound_2d, {"grid.cells=[160, 90]", "material={rho=1, c='x < 0.7 ? 1 : 3'}",
                                  "initial={p='x + y < 0.1'}", "time.end=0.1"}),
      is_share_below(0.5));
  EXPECT_THAT(expect_no_change(gas_3d, {"grid.cells=[48, 40, 41]", "time.end=0.06",
                                        "initial={sampling='center', rho='x < 0.8 ? 1 : 0.1', "
                                        "p='x + y + z < 0.2 ? 1.5 : 1'}"}),
              is_share_below(0.9));
}

TEST(QuietRegions, IncludeDryLandAndLakesOverAnyBed) {
  Dice dice(17);
  for (int sample = 0; sample < 6; ++sample) {
    const std::string bed =
        fmt::format("b='{} + 0.3 * sin({} * x) * cos({} * y) + {} * x'", 100 * dice.below(2),
                    3 + dice.below(6), dice.below(6), sample % 2);
    const double share =
        expect_no_change(water_2d, {"grid.cells=[120, 100]", "boundary.all=wall", "time.end=0.15",
                                    fmt::format("material={{sampling='center', {}{}}}", bed,
                                                sample < 3 ? "" : ", manning=0.03"),
                                    "initial={sampling='center', h='max(0, (b > 50 ? 100.4 : 0.4) "
                                    "+ 0.1 * (x + y < 0.1) - b)'}"});
    EXPECT_THAT(share, is_share_below(0.7)) << bed;
  }
}

TEST(QuietRegions, AreNotLookedForUnderASource) {
  EXPECT_NEAR(expect_no_change(water_2d, drop + Names{"source.h=t > 0.1", "grid.cells=[64, 64]"}),
              1, 1e-9);
}

TEST(QuietRegions, SleepFarFromASource) {
  const Names spring{"grid.cells=[141, 133]", "time.end=0.1", "initial={h=1}", "boundary.all=wall",
                     "source.hv=(x - 0.1)^2 + y^2 < 0.002 ? sin(40 * t) * h : 0"};
  EXPECT_THAT(expect_no_change(water_2d, spring), is_share_below(0.6));
  const Names speaker{"grid.cells=[301, 293]", "time.end=0.15", "initial={p=0}",
                      "source.p=x^2 + y^2 < 0.002 ? c^2 * sin(40 * t) : 0"};
  EXPECT_THAT(expect_no_change(sound_2d, speaker), is_share_below(0.3));
}

}  // namespace
}  // namespace sharpwave::test
