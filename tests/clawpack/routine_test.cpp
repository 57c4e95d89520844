#include "solver/runtime.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

class Fortran : public ProgramTest {
 protected:
  void SetUp() override {
    if (build_info().simd == "none") GTEST_SKIP() << "routines run on CPUs only";
    for (const std::string name : {"acoustics", "shallow_water"}) {
      const Outcome built =
          wait_for(start({"gfortran", "-shared", "-fPIC", "-fcheck=bounds", "-o", name + ".so",
                          source_path("tests/clawpack/" + name + ".f90")}));
      if (built.code == 127) GTEST_SKIP() << "gfortran is not installed";
      ASSERT_EQ(built.code, 0) << built.err;
    }
  }

  std::string equation(const std::string& library, const std::string& keys) const {
    return fmt::format("equation={{name='clawpack', library='{}', waves=2, {}}}",
                       path(library + ".so").string(), keys);
  }

  std::string sound(const std::string& variables) const {
    return equation("acoustics",
                    "material=['rho', 'c'], wave_type='q', vector='u', variables=" + variables);
  }

  std::string water() const {
    return equation(
        "shallow_water",
        "variables=['h', 'hu'], material=['b'], wave_type='f', vector='hu', cparam=[1.0]");
  }

  static void expect_as_built_in(const std::string& text, const Names& overrides,
                                 const std::string& fortran) {
    for (const char* name : {"component", "wave"}) {
      // Only the built-in equation knows how to mix the materials of a cell.
      const Names common = overrides + Names{form(name), "material.sampling=center"};
      EXPECT_LT(max_difference(solve(text, common + Names{fortran}), solve(text, common)), 1e-11)
          << name;
    }
  }

  const Names uneven_{"material.b=0.2 * cos(pi * x + 1)",
                      "initial={h='1 + 0.1 * sin(pi * x + 2)', hu='0.1 * sin(pi * x + 3)'}",
                      "boundary.all=periodic"};
  const Names rippled_{"initial={p='sin(3 * x + 2 * y)', u='cos(2 * x - y)', v='x * y + y'}",
                       "boundary={all={type='inflow', p='1 + t', u=0.2, v=0.3}}", "time.dt=0.005",
                       "time.end=0.03"};
};

TEST_F(Fortran, QWavesIn1dMatchTheBuiltInEquation) {
  expect_as_built_in(sound_1d,
                     {cells(333), "material={rho='2 + x', c='x < 0 ? 1 : 0.5', capacity='2 - x'}",
                      "time.dt=0.01", "time.end=0.2"},
                     sound("['p', 'u']"));
}

TEST_F(Fortran, QWavesIn2dMatchTheBuiltInEquation) {
  expect_as_built_in(sound_2d, rippled_ + Names{"grid.cells=[111, 50]"}, sound("['p', 'u', 'v']"));
}

TEST_F(Fortran, FWavesWithCparamMatchTheBuiltInEquation) {
  expect_as_built_in(dam_1d, uneven_, water());
}

TEST_F(Fortran, AWallReflectsTheNamedVector) {
  const Names walls{form("component"), "time.dt=0.03", "material.sampling=center"};
  EXPECT_LT(max_difference(solve(sound_2d, walls + Names{sound("['p', 'u', 'v']")}),
                           solve(sound_2d, walls)),
            1e-11);
}

TEST_F(Fortran, StaticWorkArraysAreSafeFromThreads) {
  write("p.toml", make_problem(sound_2d, {sound("['p', 'u', 'v']"), "grid.cells=[90, 80]",
                                          "time.end=0.05", "output.frames=1"})
                      .resolved);
  const Names run{"run", "p.toml", "--set", "equation.library=acoustics.so", "--out"};
  ASSERT_EQ(sharpwave_on_threads(1, run + Names{"one"}).code, 0);
  ASSERT_EQ(sharpwave_on_threads(4, run + Names{"four"}).code, 0);
  expect_same_run("one", "four");
}

TEST_F(Fortran, AStopInTheRoutineIsNoSuccess) {
  write("p.toml", make_problem(dam_1d, {water(), "material.b=0", "initial.h=-1"}).resolved);
  const Outcome outcome =
      sharpwave({"run", "p.toml"}, [] { setenv("ASAN_OPTIONS", "detect_leaks=0", 1); });
  EXPECT_EQ(outcome.code, 3);
  EXPECT_THAT(outcome.err, HasSubstr("routine stopped"));
}

TEST_F(Fortran, WhatDoesNotFitIsRefused) {
  const auto with = [&](const std::string& change) {
    return refusal(dam_1d, uneven_ + Names{water(), change});
  };
  EXPECT_THAT(with("equation.cparam=[]"), HasSubstr("cparam holds 1 numbers"));
  EXPECT_THAT(with("equation.routine=rp9"), HasSubstr("no Fortran subroutine 'rp9'"));
  EXPECT_THAT(with("equation.library=missing.so"), HasSubstr("cannot be loaded"));
  EXPECT_THAT(with(form("characteristic")), HasSubstr("no eigenvectors"));
  EXPECT_THAT(with("scheme.method=classic"), HasSubstr("WENO5"));
  EXPECT_THAT(with("equation.variables=['h', 'x']"), HasSubstr("taken"));
}

}  // namespace
}  // namespace sharpwave::test
