#include "device/runtime.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

class Fortran : public ProgramTest {
 protected:
  void SetUp() override {
    if (build_info().is_gpu) GTEST_SKIP() << "routines run on CPUs only";
    skip_without_compiler();
  }

  void skip_without_compiler() const {
    if (wait_for(start({"gfortran", "--version"})).code == 127)
      GTEST_SKIP() << "gfortran is not installed";
  }

  /// Builds a file of tests/clawpack, unless this test has done so, and returns the library.
  std::string library(const std::string& name, const std::string& option = "-fcheck=bounds") const {
    const Path built = path(name + (option == "-fcheck=bounds" ? "" : option) + ".so");
    if (!exists(built)) {
      const Outcome outcome = wait_for(start({"gfortran", "-shared", "-fPIC", option, "-o", built,
                                              source_path("tests/clawpack/" + name + ".f90")}));
      EXPECT_EQ(outcome.code, 0) << outcome.err;
    }
    return built;
  }
  std::string equation(const std::string& name, const std::string& keys) const {
    return fmt::format("equation={{name='clawpack', library='{}', waves=2, {}}}", library(name),
                       keys);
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
                       "boundary={all={type='inflow', p='1 + t + x - y', u=0.2, v=0.3}}",
                       "time.dt=0.005", "time.end=0.03"};
};

class FortranOnAGpu : public Fortran {
 protected:
  void SetUp() override {
    if (!build_info().is_gpu) GTEST_SKIP() << "this build is for CPUs";
    skip_without_compiler();
  }
};

TEST_F(FortranOnAGpu, IsRefused) {
  EXPECT_THAT(refusal(sound_1d, {sound("['p', 'u']")}), HasSubstr("run on CPUs only"));
}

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

TEST_F(Fortran, AConstantFromAFormulaIsRecordedAsItsValue) {
  EXPECT_THAT(make_problem(dam_1d, {water(), "material.b=0", "equation.cparam=['1/4']"}).resolved,
              HasSubstr("cparam = [0.25]"));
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
  EXPECT_THAT(with("scheme.order=7"), HasSubstr("WENO5"));
  EXPECT_THAT(with("equation.variables=['h', 'x']"), HasSubstr("taken"));
}

TEST_F(Fortran, TheClassicSchemeMatchesTheBuiltInEquation) {
  const auto expect_alike = [](const std::string& text, const Names& overrides,
                               const std::string& fortran) {
    const Names common = Names{"scheme={method='classic', limiter='mc'}"} + overrides +
                         Names{"material.sampling=center"};
    EXPECT_LT(max_difference(solve(text, common + Names{fortran}), solve(text, common)), 1e-12)
        << join(overrides);
  };
  for (const std::string limiter : {"minmod", "van_leer", "mc", "superbee"}) {
    expect_alike(sound_1d,
                 {cells(333), "material={rho='2 + x', c='x < 0 ? 1 : 0.5', capacity='2 - x'}",
                  "time.end=0.2", "scheme.limiter=" + limiter},
                 sound("['p', 'u']"));
  }
  expect_alike(sound_2d, {"grid.cells=[111, 100]", "time.end=0.05"}, sound("['p', 'u', 'v']"));
  expect_alike(dam_1d, uneven_ + Names{"time.dt=0.01"}, water());
}

/// The routines of advection.f90, set up so that each carries q at a speed of -0.75.
class FortranAdvection : public Fortran {
 protected:
  Names with(const std::string& routine, const std::string& keys,
             const std::string& option = "-O2") const {
    return Names{fmt::format(
                     "equation={{name='clawpack', library='{}', routine='{}', variables=['q'], "
                     "waves=1, wave_type='q', "
                     "cparam=[0, 0, 0]}}",
                     library("advection", option), routine),
                 "material={}", cells(100)} +
           (keys.empty() ? Names{} : Names{"equation." + keys});
  }

  static double error(const Names& overrides) {
    return mean_error(make_problem(advection_1d, overrides), "q");
  }

  const std::string typed_ = "cparam=[-0.25, {integer=6}, true, {real4=0.5}]";
};

TEST_F(FortranAdvection, CparamTakesIntegersLogicalsAndSingles) {
  const Problem problem = make_problem(advection_1d, with("typed", typed_));
  EXPECT_LT(mean_error(problem, "q"), 1e-5);
  EXPECT_EQ(solve(problem.resolved), solve(problem));
}

TEST_F(FortranAdvection, DoublesInPlaceOfOtherTypesAreRefused) {
  EXPECT_THAT(refusal(advection_1d, with("typed", "cparam=[-0.25, 6, 1, 0.5]")),
              HasSubstr("{ integer = 2 }"));
  EXPECT_THAT(refusal(advection_1d, with("typed", "cparam=[-0.25, 6, 0.5]", "-g")),
              HasSubstr("times, at byte 8 of common block cparam, is integer*4"));
  const auto why = [&](const std::string& routine, const std::string& keys, const char* option) {
    return refusal(advection_1d, with(routine, keys, option));
  };
  EXPECT_THAT(why("typed", "cparam=[-0.25, {integer=6}, true, {integer=1}]", "-g"),
              HasSubstr("factor, at byte 16 of common block cparam, is real*4"));
  EXPECT_THAT(why("wide", "common.mode=2", "-g"), HasSubstr("{ integer8 = 1 }"));
  for (const char* option : {"-O0", "-O2"}) {
    EXPECT_THAT(why("typed", "cparam=[-0.25, 6, {real4=0.5}]", option),
                HasSubstr("reads byte 8 of common block cparam as an integer"));
    EXPECT_THAT(why("typed", "cparam=[-0.25, {integer=6}, true, 0.5]", option),
                HasSubstr("byte 16 of common block cparam as an integer, a logical or real*4"));
  }
  EXPECT_LT(error(with("wide", "common.mode={integer8=2}")), 1e-5);
}

TEST_F(FortranAdvection, TypesThatCannotBeCheckedGetANotice) {
  const auto notices = [&](const char* option) {
    return notices_of([&] { EXPECT_LT(error(with("typed", typed_, option)), 1e-5); });
  };
  EXPECT_THAT(notices("-O2"), HasSubstr("cannot be checked without debugging information"));
  for (const char* option : {"-g", "-gdwarf-4"}) EXPECT_EQ(notices(option), "");
}

TEST_F(FortranAdvection, WithoutLibdwConstantsAreSetAndStopsAreCaught) {
  const auto run = [&](const Names& overrides) {
    write("p.toml", make_problem(advection_1d, overrides).resolved);
    return sharpwave({"run", "p.toml", "--overwrite"}, [] {
      setenv("SHARPWAVE_LIBDW", "missing.so", 1);
      setenv("ASAN_OPTIONS", "detect_leaks=0", 1);
    });
  };
  const Names block = with("elsewhere", "common.flow=[-1.5]", "-g");
  const Outcome outcome = run(block + Names{"equation.module.settings.share=0.5"});
  EXPECT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("cannot be checked without libdw"));
  EXPECT_THAT(run(block).err, HasSubstr("give equation.module.settings.share"));
  EXPECT_THAT(
      run(with("failing", "cparam=[0, {integer=1}, false, 0]") + Names{"initial.q=200"}).err,
      HasSubstr("stopped the program: too high"));
}

TEST_F(FortranAdvection, OtherBlocksAndModulesAreSetOrRefused) {
  const Names block = with("elsewhere", "common.flow=[-1.5]");
  EXPECT_LT(error(block + Names{"equation.module.settings.share=0.5"}), 1e-5);
  // The library is still loaded, and must not remember the last problem's values.
  EXPECT_THAT(refusal(advection_1d, block), HasSubstr("give equation.module.settings.share"));
  EXPECT_THAT(refusal(advection_1d, with("elsewhere", "module.settings.share=0.5")),
              HasSubstr("give equation.common.flow"));
  EXPECT_THAT(refusal(advection_1d, with("elsewhere", "common.flaw=[1]")),
              HasSubstr("did you mean 'equation.common.flow'"));
}

TEST_F(FortranAdvection, ARoutineMayKeepStateOfItsOwn) {
  for (int run = 0; run < 2; ++run) EXPECT_LT(error(with("lazy", "")), 1e-5);
}

TEST_F(FortranAdvection, TheClassicSchemeAddsASourceToSecondOrder) {
  const Names growing{"material.u=0", "scheme.method=classic", "source.q=q * cos(3 * t)",
                      "exact.q=exp(sin(3 * t) / 3) * sin(2 * pi * (x + 0.75 * t))"};
  EXPECT_NEAR(observed_order(advection_1d, with("lazy", "material=['u']") + growing, "q", 100), 2,
              0.25);
}

TEST_F(FortranAdvection, APointwiseRoutineRuns) {
  EXPECT_LT(error(with("rp1_ptwise", "")), 1e-5);
  const Names plane{"grid={lower=[0, 0], upper=[1, 1], cells=[40, 50]}",
                    "initial.q=sin(2 * pi * (x + y))", "exact.q=sin(2 * pi * (x + y + 2.25 * t))",
                    "time.end=0.1"};
  EXPECT_LT(error(with("rpn2_ptwise", "") + plane), 1e-4);
  EXPECT_THAT(refusal(advection_1d, with("lazy", "") + plane),
              HasSubstr("arguments of rp1, not of rpn2"));
  EXPECT_THAT(refusal(advection_1d, with("lazy", "", "-g") + plane), HasSubstr("has 14 arguments"));
  EXPECT_THAT(refusal(advection_1d, with("point", "")), HasSubstr("arguments of rp1_ptwise"));
  EXPECT_THAT(refusal(advection_1d, with("rpt2", "")), HasSubstr("not rpt2"));
}

TEST_F(FortranAdvection, WhatStaysWithinTheArraysIsFoundToo) {
  EXPECT_THAT(refusal(advection_1d, with("from_left", "material=['a']") + Names{"material.a=1"}),
              HasSubstr("equation.material: is too short"));
  EXPECT_THAT(refusal(advection_1d, with("in_thirds", "waves=2")),
              HasSubstr("equation.waves: gives too few"));
  EXPECT_THAT(refusal(advection_1d, with("in_thirds", "waves=4")),
              HasSubstr("equation.waves: gives too many"));
  EXPECT_LT(error(with("in_thirds", "waves=3")), 1e-5);
}

TEST_F(FortranAdvection, AFailureInMidRunKeepsItsMessageAndTheState) {
  const Names messages{"program: too high", "program: far too high",
                       "with code 7",       "Index '2' of dimension 1",
                       "crashed",           "give equation.module.settings.share",
                       "End of file"};
  for (std::size_t n = 0; n < messages.size(); ++n) {
    // q = t, and the routine fails once that is near 100.
    write("p.toml",
          make_problem(advection_1d,
                       with("failing", fmt::format("cparam=[0, {{integer={}}}, false, 0]", n + 1),
                            "-fcheck=bounds") +
                           Names{cells(8), "initial.q=0", "time={end=200, dt=0.25}",
                                 "output.frames=1", "boundary.all={type='inflow', q='t'}"})
              .resolved);
    const Outcome outcome = sharpwave({"run", "p.toml", "--out", "run", "--overwrite"},
                                      [] { setenv("ASAN_OPTIONS", "detect_leaks=0", 1); });
    EXPECT_EQ(outcome.code, 3) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr(messages[n]));
    EXPECT_NEAR(largest(read_frame(path("run/checkpoint.h5")).at("q")), 100, 1) << messages[n];
  }
}

TEST_F(FortranAdvection, ACrashOrAnEndlessLoopAtTheStartIsRefused) {
  const auto why = [&](int way) {
    return refusal(advection_1d,
                   with("failing", fmt::format("cparam=[0, {{integer={}}}, false, 0]", way)) +
                       Names{"initial.q=x < 0.1 ? 200 : 0"});
  };
  EXPECT_THAT(why(5), HasSubstr("crashed"));
  EXPECT_THAT(why(8), HasSubstr("does not return"));
}

/// The routines of globals.f90.
class FortranGlobals : public FortranAdvection {
 protected:
  Names with(const std::string& routine, const std::string& keys, const std::string& option) const {
    return {fmt::format("equation={{name='clawpack', library='{}', routine='{}_ptwise', "
                        "variables=['q'], waves=1, wave_type='q'{}}}",
                        library("globals", option), routine, keys.empty() ? "" : ", " + keys),
            "material={}", cells(100)};
  }
  std::string why(const std::string& routine, const std::string& keys,
                  const std::string& option) const {
    return refusal(advection_1d, with(routine, keys, option));
  }
};

TEST_F(FortranGlobals, WhatTheAnswersDependOnMustBeGiven) {
  for (const char* option : {"-g", "-O2"}) {
    EXPECT_THAT(why("private", "", option), HasSubstr("give equation.module.hidden.secret"));
    EXPECT_THAT(why("private", "module.hidden.secret=-1.5", option),
                HasSubstr("give equation.module.hidden.rounds"));
    EXPECT_LT(error(with("private", "module.hidden={secret=-1.5, rounds={integer=1}}", option)),
              1e-5);
    EXPECT_THAT(why("mixed", "", option), HasSubstr("give equation.common.mixed"));
    EXPECT_THAT(why("padded", "common.padded=[-0.25, {integer=1}]", option),
                HasSubstr("leaves out a value of common block padded"));
    EXPECT_LT(error(with("padded", "common.padded=[-0.25, {integer=[1, 2]}]", option)), 1e-5);
  }
}

TEST_F(FortranGlobals, CountersTablesAndSwitchesAreNoMistakes) {
  for (const char* option : {"-g", "-O2"}) {
    for (int run = 0; run < 2; ++run) EXPECT_LT(error(with("lazy", "", option)), 1e-5);
    EXPECT_LT(error(with("switch", "common.switch=2", option)), 1e-5);
  }
}

TEST_F(FortranGlobals, EachElementOfADerivedTypeIsChecked) {
  const auto media = [](const std::string& last) {
    return "module.hidden.media=[1, {integer=[1, 1]}, -0.25, {integer=1}, " + last + "]";
  };
  EXPECT_LT(error(with("derived", media("{integer=3}"), "-g")), 1e-5);
  EXPECT_THAT(
      why("derived", media("{real4=3}"), "-g"),
      HasSubstr("media%times, at byte 28 of variable media of module hidden, is integer*4"));
}

TEST_F(FortranGlobals, WhatCannotBeSetIsRefused) {
  EXPECT_THAT(why("threads", "", "-fopenmp"),
              HasSubstr("own of module hidden, which is threadprivate"));
  EXPECT_THAT(why("threads", "module.hidden.own=1", "-fopenmp"), HasSubstr("is threadprivate"));
  EXPECT_THAT(why("lazy", "module.hidden.fixed=[1, 2]", "-fopenmp"),
              HasSubstr("no such common block"));
}

TEST_F(Fortran, WrongSizesAndWaveTypesAreRefusedByKey) {
  for (const char* option : {"-O2", "-fcheck=bounds"}) {
    const auto with = [&](const Names& changes) {
      return refusal(
          dam_1d, uneven_ + Names{water(), "equation.library=" + library("shallow_water", option)} +
                      changes);
    };
    EXPECT_THAT(with({"equation.material=[]", "material={}"}),
                HasSubstr("equation.material: gives too few"));
    EXPECT_THAT(with({"equation.waves=1"}), HasSubstr("equation.waves: gives too few"));
    EXPECT_THAT(with({"equation.wave_type=q"}), HasSubstr("write wave_type = \"f\""));
  }
  EXPECT_THAT(refusal(sound_1d, {sound("['p', 'u']"), "equation.wave_type=f"}),
              HasSubstr("write wave_type = \"q\""));
  EXPECT_THAT(refusal(sound_1d, {sound("['p', 'u', 'v']")}),
              HasSubstr("neither uses nor changes 'v'"));
  EXPECT_THAT(
      refusal(sound_2d,
              {equation("acoustics", "material=['rho', 'c'], wave_type='q', variables=['p', 'u']"),
               "boundary.all=periodic"}),
      HasSubstr("equation.variables: gives too few"));
}

}  // namespace
}  // namespace sharpwave::test
