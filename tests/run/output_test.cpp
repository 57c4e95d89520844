// Gauges, averages, extra fields and totals.
#include "io/hdf5_file.hpp"
#include "run/run.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

class Output : public ProgramTest {
 protected:
  RunSummary run_here(const std::string& text, const Names& overrides) const {
    RunOptions options;
    options.folder = path("o");
    return run(make_problem(text, overrides + Names{"output.frames=1"}), options);
  }

  Values last(const std::string& dataset) const {
    return Hdf5File(path("o/frame_0001.h5"), Hdf5File::Mode::read).read(dataset);
  }
};

TEST_F(Output, GaugesGiveThePointValueAnywhereInACellAndAtBothEnds) {
  run_here(sound_2d, {"grid.cells=[10, 5]", "initial={p='1 + 2 * x + 3 * y'}", "define.twice=2 * p",
                      "output.fields=['twice']",
                      "gauge=[{position=[0.349, 0.5]}, {position=[0.351, 0.5]}, {position=[0, 0]}, "
                      "{position=[1, 1]}]"});
  Fields gauges = read_csv(path("o/gauges.csv"));
  EXPECT_NEAR(gauges["gauge1.p"].at(0), 3.198, 1e-14);
  EXPECT_NEAR(gauges["gauge2.p"].at(0), 3.202, 1e-14);
  EXPECT_NEAR(gauges["gauge3.p"].at(0), 1, 1e-14);
  EXPECT_NEAR(gauges["gauge4.twice"].at(0), 12, 1e-14);
}

TEST_F(Output, GaugesFollowTheWaveAtEveryStep) {
  const RunSummary summary =
      run_here(advection_1d, {cells(400), "time.end=5", "gauge=[{name='g', position=[0.3]}]"});
  Fields gauges = read_csv(path("o/gauges.csv"));
  ASSERT_GT(summary.clock.steps, 600);  // several batches
  ASSERT_EQ(gauges["time"].size(), summary.clock.steps + 1U);
  Values expected;
  for (const double t : gauges["time"]) expected.push_back(std::sin(2 * M_PI * (0.3 + 0.75 * t)));
  EXPECT_LT(max_difference(gauges["g.q"], expected), 1e-4);
}

TEST_F(Output, ARejectedStepLeavesNoGaugeRow) {
  const RunSummary summary = run_here(eventful, {});
  const Values times = read_csv(path("o/gauges.csv"))["time"];
  ASSERT_GT(summary.clock.rejected_steps, 0);
  ASSERT_GT(summary.clock.safeguarded_faces, 0);
  EXPECT_EQ(times.size(), summary.clock.steps + 1U);
  EXPECT_TRUE(std::is_sorted(times.begin(), times.end()));
}

TEST_F(Output, MeanAndRmsAreThoseOfASineOverOnePeriod) {
  run_here(advection_1d, {cells(200), "time.end=2", "initial.q=2 + sin(2 * pi * x)",
                          "average={fields=['q'], from=0.1, to='0.1 + 4 / 3'}"});
  EXPECT_LT(max_difference(last("mean/q"), Values(200, 2)), 1e-5);
  EXPECT_LT(max_difference(last("rms/q"), Values(200, std::sqrt(4.5))), 2e-5);
}

TEST_F(Output, DerivedFieldsCanBeWrittenAndAveraged) {
  run_here(dam_1d, {"material.b=x / 4", "initial.h=2 - b", "output.fields=['surface']",
                    "average.fields=['surface']"});
  EXPECT_LT(max_difference(last("fields/surface"), Values(100, 2)), 1e-14);
  EXPECT_LT(max_difference(last("rms/surface"), Values(100, 2)), 1e-14);
}

TEST_F(Output, TotalsWeighByCapacityAndShowConservation) {
  run_here(dam_1d, {"material.capacity=x < 0 ? 3 : 1", "boundary.all=wall", "time.end=2"});
  EXPECT_LT(max_difference(read_csv(path("o/totals.csv"))["h"], {7, 7}), 1e-14);
}

TEST_F(Output, RadialTotalsAreVolumes) {
  const RunSummary summary =
      run_here(dam_1d, {"equation.geometry=radial", "grid.lower=[0]", "initial.h=2"});
  EXPECT_NEAR(summary.totals.at(0).second, 2 * M_PI, 1e-14);
}

TEST(OutputKeys, AreChecked) {
  EXPECT_THAT(refusal(dam_1d, {"gauge=[{position=[1.5]}]"}), HasSubstr("outside the grid"));
  EXPECT_THAT(refusal(dam_1d, {"gauge=[{name='=A1,', position=[0]}]"}),
              HasSubstr("letters, digits"));
  EXPECT_THAT(refusal(dam_1d, {"output.fields=['surfac']"}), HasSubstr("did you mean 'surface'"));
  EXPECT_THAT(refusal(dam_1d, {"average={fields=['h'], from=2, to=1}"}),
              HasSubstr("after average.from"));
}

}  // namespace
}  // namespace sharpwave::test
