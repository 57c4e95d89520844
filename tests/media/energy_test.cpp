// In a closed box the energy of sound cannot grow.
#include "media/media.hpp"

namespace sharpwave::test {
namespace {

/// The largest energy after any step, over the initial one.
double energy_gain(Solver& solver, std::int64_t max_steps = 1'000'000) {
  const double end = solver.problem().time.end;
  const double initial = sound_energy(solver);
  double most = 0;
  while (solver.time() < end && solver.clock().steps < max_steps) {
    solver.step(end);
    most = std::max(most, sound_energy(solver));
  }
  return most / initial;
}

class RandomMedia : public testing::TestWithParam<std::tuple<std::string, int>> {};

using RandomPulses = RandomMedia;

TEST_P(RandomPulses, NeverGainEnergy) {
  const auto& [equation, dimension] = GetParam();
  for (int seed = 0; seed < 24 / dimension; ++seed) {
    for (const std::string& scheme : stable_schemes) {
      Solver solver(random_medium(seed, equation, dimension, {scheme}));
      EXPECT_LE(energy_gain(solver, std::array{150, 40, 12}[dimension - 1]), 1 + 1e-13)
          << solver.problem().resolved;
    }
  }
}

TEST_P(RandomMedia, StayAtRestUnderUniformStress) {
  const auto& [equation, dimension] = GetParam();
  const bool is_elastic = equation == "elasticity";
  for (int seed = 0; seed < 12; ++seed) {
    Names changes{"define.pulse=0.3", stable_schemes[seed % 4]};
    if (is_elastic)
      changes.push_back(seed < 6 ? "equation.law=linear" : "equation.law=exponential");
    Solver solver(random_medium(seed, equation, dimension, changes));
    while (solver.clock().steps < 10) solver.step(1e3);
    const HostField q = solver.state();
    for_cells(q.block, [&](const Index3& cell) {
      ASSERT_NEAR(q(0, cell) * (is_elastic ? solver.material()(1, cell) : 1), 0.3, 1e-14) << seed;
    });
  }
}

const auto all_kinds_of_sound =
    testing::Combine(testing::Values("acoustics", "elasticity"), testing::Values(1, 2, 3));

std::string kind_of_sound(const testing::TestParamInfo<RandomMedia::ParamType>& named) {
  return fmt::format("{}_{}d", std::get<0>(named.param), std::get<1>(named.param));
}

INSTANTIATE_TEST_SUITE_P(Sound, RandomMedia, all_kinds_of_sound, kind_of_sound);
INSTANTIATE_TEST_SUITE_P(Experiment, RandomPulses, all_kinds_of_sound, kind_of_sound);

TEST(ExperimentStrongContrasts, LayersAndInterfacesKeepTheirEnergy) {
  const std::pair<std::string, std::string> cases[] = {
      {"air_and_water_layers", "define.w=1"}, {"air_and_water_layers", "define.w=2"},
      {"air_and_water_layers", "define.w=4"}, {"one_interface", "define.x0=0.5"},
      {"one_interface", "define.x0=0.503"},   {"elastic_layers", "time.end=5"}};
  for (const auto& [name, change] : cases) {
    for (const std::string& scheme :
         stable_schemes + Names{"scheme={method='classic', limiter='mc'}"}) {
      Solver solver(media_case(name, {change, scheme}));
      const double initial = sound_energy(solver);
      EXPECT_LE(energy_gain(solver), 1) << name << change << scheme;
      // Damping everything would be stable too. The lone pulse meets the air 45 times.
      EXPECT_GT(sound_energy(solver) / initial, name == "one_interface" ? 0.15 : 0.98)
          << name << change << scheme;
    }
  }
}

TEST(ExperimentSteelRods, KeepTheirEnergyAndAModestPressure) {
  for (const std::string& scheme : stable_schemes) {
    Solver solver(media_case("steel_rods", {scheme}));
    EXPECT_LE(energy_gain(solver), 1) << scheme;
    EXPECT_LT(max_difference(solver.values("p"), Values(1600)), 1) << scheme;
  }
}

TEST(StrongContrasts, ARigidBodyReflectsAsAWallDoes) {
  const Names pulse{"initial={p='exp(-50 * (x + 0.4)^2) * (x < 0)', sampling='center'}",
                    "boundary.all=wall", "time={end=1.2, dt=0.02}"};
  for (const std::string scheme : {"scheme.order=5", "scheme.method=classic"}) {
    Values beside_body =
        solve(sound_1d, pulse + Names{scheme, "material.rho=x < 0 ? 2 : 2e12"})["p"];
    beside_body.resize(20);
    const Values beside_wall =
        solve(sound_1d, pulse + Names{scheme, "grid.upper=[0]", cells(20)})["p"];
    EXPECT_LT(max_difference(beside_body, beside_wall), 1e-9) << scheme;
  }
}

TEST(StrongContrasts, LeaveTheWideStencilsTheirOrderAndASquareWaveItsShape) {
  // The waves do not get near the heavy layer.
  const Names far_layer{"material.rho=x > 0.9 ? 2000 : 2", "boundary.all=wall",
                        "time={end=0.5, dt=0.002}"};
  const auto moving = [&](const std::string& shape, const std::string& order) {
    return far_layer + Names{"define={s='x + 0.2 - t / 2', f='" + shape + "'}", order,
                             "initial={p='f', u='f'}", "exact={p='f', u='f'}"};
  };
  for (const char* order : {"scheme.order=7", "scheme.order=9"}) {
    EXPECT_GT(observed_order(sound_1d, moving("exp(-40 * s^2)", order), "p", 100), 6.5) << order;
    const Values p = solve(sound_1d, moving("abs(s) < 0.3", order) + Names{cells(200)})["p"];
    EXPECT_NEAR(largest(p), 1, 1e-3) << order;
  }
}

std::string failure_of(const Problem& problem) {
  return message_of<NumericalError>([&] { solve(problem); });
}

TEST(UnstableForms, FailAndNameTheSettingToChange) {
  const std::string advice = "set scheme.reconstruction = \"characteristic\"";
  EXPECT_THAT(failure_of(media_case("air_and_water_layers", {form("wave")})), HasSubstr(advice));
  EXPECT_THAT(failure_of(media_case("air_and_water_layers", {form("component"), "define.w=2"})),
              HasSubstr(advice));
  EXPECT_THAT(failure_of(media_case("elastic_layers", {form("component")})),
              HasSubstr("set scheme.reconstruction = \"balanced\""));
}

TEST(UnstableForms, FailBehindOpenSidesAndUnderABackgroundPressure) {
  const Names changes{"boundary.all=extrapolate", "initial.p=1e9 + exp(-((x - 0.5) / 0.08)^2)",
                      "boundary.x_lower={type='moving_wall', velocity='sin(1e4 * t)'}"};
  for (const std::string& change : changes) {
    EXPECT_THAT(failure_of(media_case("air_and_water_layers", {form("wave"), change})),
                HasSubstr("energy"))
        << change;
  }
}

TEST(UnstableForms, FailInAUniformDrift) {
  const Names drifting{form("wave"), "boundary.all=periodic", "initial.u=100"};
  EXPECT_THAT(failure_of(media_case("air_and_water_layers", drifting)), HasSubstr("energy"));
}

TEST(UnstableForms, RunOnWhereBoundariesAndEventsBringEnergyIn) {
  const Names sources{"boundary.x_lower={type='moving_wall', velocity='sin(20 * t)'}",
                      "boundary.y_upper={type='inflow', p='t > 0.1 && t < 0.13'}",
                      "boundary.x_upper={type='incident', p='t', u='-t'}",
                      "event=[{time=0.2, state={p='p + x * y'}}]"};
  for (const std::string& source : sources) {
    for (const char* name : {"component", "wave"}) {
      Solver solver(make_problem(sound_2d, {source, form(name), "initial.p=0", "time.end=2"}));
      solver.advance_to(2);
      EXPECT_GT(sound_energy(solver), 0) << source;
    }
  }
}

}  // namespace
}  // namespace sharpwave::test
