// No signal at a side is stepped over.
#include "boundaries/sides.hpp"
#include "formula/enclosure.hpp"
#include "input/definitions.hpp"

namespace sharpwave::test {
namespace {

/// A step is 2,450 long, and nothing reaches the far end.
const std::string slow_stream = R"toml(
equation = { name = "advection" }
grid = { lower = [0], upper = [100], cells = [100] }
material = { u = 0.001 }
initial = { q = 0 }
boundary = { all = "extrapolate", x_lower = { type = "inflow", q = "signal" } }
time = { end = 20000 }
)toml";

class Signals : public ProgramTest {
 protected:
  /// The signal's integral over time, as the amount that has come in shows it.
  double integral(const Names& overrides) {
    Solver solver(make_problem(slow_stream, overrides));
    solver.advance_to(20000);
    steps = solver.clock().steps;
    return 1000 * sum(solver.values("q"));
  }

  /// A row for each unit of time.
  std::string series(const std::function<double(int)>& value) const {
    std::string rows;
    for (int t = 0; t <= 20000; ++t) rows += fmt::format("{},{:.3f}\n", t, value(t));
    write("series.csv", "t,q\n" + rows);
    return fmt::format("define.signal={{file='{}'}}", path("series.csv").string());
  }

  std::int64_t steps = 0;
};

TEST_F(Signals, OfAnyShapeAndWidthComeInWhole) {
  const std::pair<const char*, double> shapes[] = {
      {"s^2 < 1", 2},       {"exp(-s^2)", std::sqrt(M_PI)},    {"max(0, 1 - abs(s))", 1},
      {"1 / cosh(s)^2", 2}, {"tanh(s + 3) - tanh(s - 3)", 12}, {"s > 0 && s < pi ? sin(s) : 0", 2}};
  Dice dice(5);
  for (const char* scheme :
       {"scheme={}", "scheme={integrator='ssprk33'}", "scheme={method='classic'}"}) {
    for (const auto& [shape, area] : shapes) {
      const double width = std::pow(10, dice.between(-3, 1));
      const std::string pulse = fmt::format("define={{s='(t - {}) / {}', signal='{}'}}",
                                            dice.between(1000, 19000), width, shape);
      EXPECT_NEAR(integral({scheme, pulse}) / width, area, 0.03 * area) << scheme << pulse;
      EXPECT_LT(steps, 250) << scheme << pulse;
    }
  }
}

TEST_F(Signals, FromASeriesAreMetAtASpikeButNotAtEveryRow) {
  EXPECT_NEAR(integral({series([](int t) { return t == 7777 ? 5 : 0; })}), 5, 0.01);
  EXPECT_LT(steps, 30);
  Dice dice(6);
  for (const double noise : {0.0, 0.01}) {
    const auto tide = [&](int t) { return std::sin(t / 5000.0) + noise * dice.between(-1, 1); };
    const double smooth = integral({series(tide)});
    EXPECT_LT(steps, 30);
    const double spiked = integral({series([&](int t) { return t == 7777 ? 500 : tide(t); })});
    EXPECT_NEAR(spiked - smooth, 500, 100);
  }
}

TEST_F(Signals, ThatTheGridResolvesCostNoStep) {
  const Names quick{"material.u=0.49", "grid.cells=[10]"};  // a step is 50 long
  const auto wave = [](int t) { return 1e6 * std::sin(t / 60.0); };
  for (const std::string& signal : {series(wave), std::string("define.signal=sin(t / 60)")}) {
    integral(quick + Names{signal});
    EXPECT_EQ(steps, 400) << signal;
  }
}

TEST_F(Signals, AreFoundAtOnePlaceOfASideThatAnEventSets) {
  const Names sheet{"grid={lower=[0, 0], upper=[50, 30], cells=[50, 30]}",
                    "material={u=0, v=-0.001}", "boundary={all='extrapolate'}",
                    "define.signal=exp(-((x - 20.5)^2 + (t - 9000 - 100 * x)^2 / 100^2))",
                    "event=[{time=500, boundary={y_upper={type='inflow', q='signal'}}}]"};
  EXPECT_NEAR(integral(sheet), 100 * M_PI, 10);
  EXPECT_NEAR(integral(sheet + Names{"define.signal=exp(-(x - 20.5)^2 - (t - 9000)^2)"}), M_PI,
              0.01);
  EXPECT_LT(steps, 100);
}

TEST_F(Signals, BringAFiveMinuteFloodIntoADampChannel) {
  const Names day{"grid={lower=[0], upper=[10000], cells=[100]}", "initial.h=1e-5",
                  "time.end=86400", "define.on=t > 1000 && t < 1300"};
  for (const char* side : {"{type='inflow', h='on ? 1 : 1e-5', hu='on ? 10 : 0'}",
                           "{type='discharge', discharge='10 * max(0, 2 - abs(t - 1150) / 75)'}",
                           "[{where='on', type='discharge', discharge=10}, 'wall']"}) {
    Solver solver(make_problem(channel, day + Names{at_lower(side)}));
    solver.advance_to(1500);
    EXPECT_NEAR(100 * sum(solver.values("h")), 3000, 60) << side;
  }
}

TEST_F(Signals, IncludeATideThatBarelyTopsTheGround) {
  // It does so from t = 1557 to 1585, and the film far away allows steps of 4,900.
  const Names flat{"material.b=0.9999", "initial.h=x > 190 ? 1e-7 : 0", "time.end=6000",
                   at_lower("{type='level', surface='sin(t / 1000)'}"), "grid.upper=[400]"};
  Solver solver(make_problem(channel, flat));
  while (solver.time() < 1570) solver.step(6000);
  EXPECT_LT(solver.time(), 1585);
  EXPECT_GT(solver.values("h")[0], 0);
}

TEST_F(Signals, ThatAreNoiseDoNotStallARun) {
  integral({"define.signal=mod(1e4 * sin(1e9 * t), 1)"});
  EXPECT_LT(steps, 200);
}

TEST_F(Signals, ThatAFixedStepMissesAreWarnedOf) {
  const auto warning = [&](const std::string& signal) {
    return notices_of([&] { integral({"time.dt=1000", "define.signal=" + signal}); });
  };
  EXPECT_THAT(warning("abs(t - 5432) < 1"), HasSubstr("steps over a pulse near t = 5000"));
  EXPECT_EQ(warning("sin(t / 1000)"), "");
}

TEST_F(Signals, CountInTheStepsThatCheckExpects) {
  const Names quiet{"initial.h=0", at_lower("{type='level', surface='max(0, t - 5)'}")};
  write("p.toml", make_problem(channel, quiet).resolved);
  EXPECT_THAT(sharpwave({"check", "p.toml"}).out, HasSubstr("about 1000 steps"));
}

TEST(Enclosures, HoldEveryValueAndCloseIn) {
  Dice dice(7);
  for (const char* text :
       {"sin(t) * cos(3 * t) - tan(t / 4)", "max(t, 1 - t^2) / (2 + min(t, 0)^2)", "mod(t, 0.7)",
        "abs(t)^1.3 + 2^t + t^17", "t > 0 && t <= 1 || t < -2 ? cosh(t) : acos(t / 4)",
        "atan2(t, t - 1) + log(4 + t) * erf(t) + sqrt(3 - t)"}) {
    Setting setting;
    setting.type = Setting::Type::text;
    setting.text_value = text;
    const Formula formula = Definitions().compile(setting, {"t"});
    Enclosure enclosure(formula.expression);
    Evaluator value(formula);
    for (int n = 0; n < 200; ++n) {
      Span times{dice.between(-3, 3), 3};
      times.high = dice.between(times.low, 3);
      const double t = value.input(0) = dice.between(times.low, times.high);
      const double slack = 1e-12 * (1 + std::abs(value()));
      EXPECT_LE(enclosure(&times).low, value() + slack) << text;
      EXPECT_GE(enclosure(&times).high, value() - slack) << text;
      times = {t, t + 1e-12};
      EXPECT_LT(enclosure(&times).width(), 1e4 * slack) << text;
    }
  }
}

}  // namespace
}  // namespace sharpwave::test
