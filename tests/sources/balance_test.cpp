// Walls and open sides continue the balance between a flux and a source.
#include <random>

#include "boundaries/sides.hpp"

namespace sharpwave::test {
namespace {

const std::string forced_atmosphere = R"toml(
equation = { name = "euler" }
grid = { lower = [0], upper = [3], cells = [32] }
source = { rho_u = "-rho", energy = "-rho_u" }
initial = { rho = "exp(-x)", p = "exp(-x)" }
boundary = { all = "wall" }
time = { end = 20 })toml";

/// The largest change of any variable.
double drift(const std::string& text, const Names& overrides) {
  return max_difference(solve(text, overrides), initial_state(text, overrides));
}

double gain_of(const std::string& variable, const std::string& text, const Names& overrides) {
  return sum(solve(text, overrides)[variable]) / sum(initial_state(text, overrides)[variable]) - 1;
}

TEST(SourceAtASide, AnAtmosphereRestsBetweenWallsThatDoNotLeak) {
  for (const std::string solver : {"hllc", "hlle"}) {
    const Names chosen{"equation.solver=" + solver};
    const double coarse = drift(forced_atmosphere, chosen);
    EXPECT_LT(coarse, 2e-4) << solver;
    EXPECT_GT(coarse / drift(forced_atmosphere, chosen + Names{cells(64)}), 11) << solver;
  }
  for (const std::string scheme : {"{}", "{order=7}", "{method='classic'}"}) {
    const Names blast{"initial.p=x < 0.5 ? 100 : exp(-x)", "time.end=1", "scheme=" + scheme};
    EXPECT_NEAR(gain_of("rho", forced_atmosphere, blast), 0, 1e-14) << scheme;
  }
}

TEST(SourceAtASide, AnAtmosphereKeepsItsMassUnderAnOpenTop) {
  for (const std::string top : {"extrapolate", "{type='outlet', p='exp(-3)'}",
                                "{type='incident', rho='exp(-x)', p='exp(-x)'}"}) {
    EXPECT_NEAR(gain_of("rho", forced_atmosphere, {at_upper(top), "time.end=300"}), 0, 1e-4) << top;
  }
}

TEST(SourceAtASide, ALayeredColumnDoesNotDriftUnderAnOpenTop) {
  const Names column{"equation.name=acoustics", "material={rho='1 + x', c=1}", "initial={p='-x'}",
                     "source={u='-1 / rho'}",   at_upper("extrapolate"),       "time.end=500"};
  EXPECT_LT(drift(forced_atmosphere, column), 3e-3);
}

const std::string turning_current = R"toml(
equation = { name = "shallow_water" }
grid = { lower = [0, 0], upper = [8e4, 4e5], cells = [4, 20] }
source = { hu = "1e-4 * hv", hv = "-1e-4 * hu" }
initial = { h = "100 - 1e-4 * 0.5 / gravity * (y - 2e5)", u = 0.5 }
boundary = { all = "extrapolate" }
time = { end = 1e5 })toml";

TEST(SourceAtASide, AGeostrophicCurrentKeepsItsSpeedAtACoast) {
  EXPECT_LT(drift(turning_current, {}), 1e-7);
  EXPECT_LT(drift(turning_current, {"boundary.y_lower=wall", "boundary.y_upper=wall"}), 1e-7);
}

TEST(SourceAtASide, OneThatNoFluxBalancesActsBeyondAnOpenSideToo) {
  const Fields q = solve(turning_current, {"initial.h=100", "time.end=2e4"});
  EXPECT_LT(farthest_from(q.at("hu"), 50 * std::cos(2.0)), 1e-4);
  EXPECT_LT(farthest_from(q.at("h"), 100), 1e-12);
}

/// A steady state on [0, 1] is made of a density r, a pressure P and a flux of mass m, and the
/// source is the slope of its flux. `through` is the mass that passes the sides.
const std::string steady_line = R"toml(
grid = { lower = [0], upper = [1], cells = [1] }
time = { end = 1 }
[define]
r = "1 + a1 * sin(k1 * x + f1)"
dr = "a1 * k1 * cos(k1 * x + f1)"
P = "1 + a2 * sin(k2 * x + f2)"
dP = "a2 * k2 * cos(k2 * x + f2)"
m = "through + a3 * x * (1 - x) * exp(k3 * x / 3)"
dm = "a3 * (1 - 2 * x + k3 / 3 * x * (1 - x)) * exp(k3 * x / 3)"
ram = "2 * m * dm / r - m^2 * dr / r^2")toml";

Names random_steady_state(int seed) {
  std::mt19937 random(seed);
  const auto draw = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / std::mt19937::max();
  };
  Names numbers;
  for (int n = 1; n <= 3; ++n) {
    numbers.push_back(fmt::format("define.a{}={}", n, draw(0.1, 0.2)));
    numbers.push_back(fmt::format("define.k{}={}", n, draw(1, 3)));
    numbers.push_back(fmt::format("define.f{}={}", n, draw(0, 6)));
  }
  return numbers;
}

/// `lower` and `upper` are sides through which mass flows.
void expect_steady(const Names& equation, const std::string& lower, const std::string& upper) {
  for (int seed = 0; seed < 4; ++seed) {
    for (const Names& sides : {Names{"define.through=0", "boundary.all=wall"},
                               Names{"define.through=0.25", "boundary.all=extrapolate"},
                               Names{"define.through=0.25", at_lower(lower), at_upper(upper)}}) {
      const Names chosen = equation + sides + random_steady_state(seed);
      const double coarse = drift(steady_line, chosen + Names{cells(40)});
      const double fine = drift(steady_line, chosen + Names{cells(160)});
      EXPECT_LT(fine, 3e-8) << seed << join(sides);
      EXPECT_GT(std::log2(coarse / fine) / 2, 3.7)
          << seed << join(sides) << " " << coarse << " " << fine;
    }
  }
}

const std::string water_sources = "source={h='dm', hu='ram + r * dr'}";

TEST(RandomSteadyState, OfSound) {
  expect_steady({"equation.name=acoustics", "material={rho=2, c=1.5}", "initial={p='P', u='m'}",
                 "source={p='4.5 * dm', u='dP / 2'}"},
                "{type='inflow', u='m'}", "{type='inflow', p='P'}");
}

TEST(RandomSteadyState, OfWater) {
  expect_steady(
      {"equation={name='shallow_water', gravity=1}", "initial={h='r', hu='m'}", water_sources},
      "{type='discharge', discharge='m'}", "{type='level', surface='r'}");
}

TEST(RandomSteadyState, OfAGas) {
  expect_steady(
      {"equation.name=euler", "initial={rho='r', u='m / r', p='P'}",
       "source={rho='dm', rho_u='ram + dP', energy='3.5 * (dm * P + m * dP - m * P * dr / "
       "r) / r + 1.5 * m^2 * dm / r^2 - m^3 * dr / r^3'}"},
      "{type='incident', rho='r', u='m / r', p='P'}", "{type='outlet', p='P'}");
}

TEST(ExperimentRandomSteadyState, OfACustomSystem) {
  expect_steady({"equation={name='custom', variables=['h', 'hu'], vector='hu', flux={h='hu', "
                 "hu='hu^2 / h + h^2 / 2'}, speeds=['hu / h - sqrt(h)', 'hu / h + sqrt(h)']}",
                 "initial={h='r', hu='m'}", water_sources},
                "{type='incident', h='r', hu='m'}", "extrapolate");
}

}  // namespace
}  // namespace sharpwave::test
