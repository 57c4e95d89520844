// A problem in other units has the same answer, rescaled.
#include "media/media.hpp"

namespace sharpwave::test {
namespace {

/// In the units D of density, V of velocity and L of length, with each variable's own unit.
struct Scalable {
  std::string text;
  std::function<Values(double d, double v)> units;
};

const std::string on_a_line = R"toml(
grid = { lower = [0], upper = ["L"], cells = [60] }
time = { end = "0.3 * L / V" }
define = { P = "D * V^2", s = "x / L", on = "t * V / L < 0.1037" }
)toml";

Values gas_units(double d, double v) { return {d, d * v, d * v * v}; }
Values water_units(double /*d*/, double v) { return {v * v, v * v * v}; }

const std::map<std::string, Scalable> scalable{
    {"shock_tube",
     {R"toml(equation.name = "euler"
             initial = { rho = "D * (s < 0.5 ? 1 : 0.125)", p = "P * (s < 0.5 ? 1 : 0.1)" }
             boundary.all = "wall")toml",
      gas_units}},
    {"piston",
     {R"toml(equation.name = "euler"
             initial = { rho = "D", p = "P" }
             boundary = { x_lower = { type = "moving_wall", velocity = "V / 2" }, all = "wall" })toml",
      gas_units}},
    {"sound_from_rest",
     {R"toml(equation.name = "acoustics"
             material = { rho = "D * (s < 0.21 ? 1 : 50)", c = "V * (s < 0.21 ? 1 : 1.5)" }
             initial.p = 0
             boundary = { x_lower = { type = "inflow", p = "P * on" }, all = "wall" })toml",
      [](double d, double v) {
        return Values{d * v * v, v};
      }}},
    {"rod_from_rest",
     {R"toml(equation.name = "elasticity"
             material = { rho = "D * (s < 0.21 ? 1 : 4)", K = "P * (s < 0.21 ? 1 : 9)" }
             initial.strain = 0
             boundary = { x_lower = { type = "moving_wall", velocity = "V * on" }, all = "wall" })toml",
      [](double d, double v) {
        return Values{1, d * v};
      }}},
    {"dam_on_dry_land",
     {R"toml(equation = { name = "shallow_water", gravity = 1 }
             material.b = "0.3 * V^2 * s"
             initial.h = "V^2 * (s < 0.3)"
             boundary.all = "wall")toml",
      water_units}},
    {"flood_of_dry_land",
     {R"toml(equation = { name = "shallow_water", gravity = 1 }
             initial.h = 0
             boundary = { x_lower = { type = "inflow", h = "V^2", hu = "V^3" }, all = "wall" })toml",
      water_units}}};

/// The variables, in those units.
Fields solve_in_units(const Scalable& problem, const std::string& scheme, double d, double v,
                      double l) {
  const Problem parsed = make_problem(
      on_a_line + problem.text, {scheme, fmt::format("define.D={}", d),
                                 fmt::format("define.V={}", v), fmt::format("define.L={}", l)});
  Fields fields = solve(parsed);
  const Values units = problem.units(d, v);
  for (std::size_t n = 0; n < units.size(); ++n) {
    Values& values = fields[parsed.model.variables[n]];
    values = scaled(values, 1 / units[n]);
  }
  return fields;
}

class Units : public testing::TestWithParam<std::string> {};

// Powers of four change no rounding, which a shock or a shore would magnify.
TEST_P(Units, DoNotMatter) {
  const Scalable& problem = scalable.at(GetParam());
  Dice dice(3);
  const auto unit = [&](int least, int most) {
    return std::ldexp(1, 2 * (least + dice.below(most - least)));
  };
  for (const std::string scheme :
       {"scheme={}", "scheme={order=7}", "scheme={order=9, weights='z'}"}) {
    const Fields plain = solve_in_units(problem, scheme, 1, 1, 1);
    EXPECT_GT(max_difference(plain.begin()->second, reversed(plain.begin()->second)), 0.1);
    for (int n = 0; n < 6; ++n) {
      // Densities from 1e-24 to 1e10, and so pressures from 1e-48 to 1e34.
      const double d = n < 2 ? std::ldexp(1, n == 0 ? -80 : 34) : unit(-40, 17);
      const double v = n < 2 ? std::ldexp(1, n == 0 ? -40 : 40) : unit(-20, 20);
      EXPECT_LT(max_difference(solve_in_units(problem, scheme, d, v, unit(-20, 30)), plain), 1e-13)
          << scheme << " with D = " << d << " and V = " << v;
    }
    EXPECT_LT(max_difference(solve_in_units(problem, scheme, 1.7e-24, 3e5, 3e18), plain), 1e-5)
        << scheme;
  }
}

TEST_P(Units, DoNotMatterInSinglePrecision) {
  const Scalable& problem = scalable.at(GetParam());
  const std::string single = "scheme={precision='single'}";
  const Fields plain = solve_in_units(problem, single, 1, 1, 1);
  // The tip of a flood is of first order from a greater depth on than in double precision.
  for (const auto& [name, values] : solve_in_units(problem, "scheme={}", 1, 1, 1))
    EXPECT_LT(mean_difference(plain.at(name), values),
              GetParam() == "flood_of_dry_land" ? 1e-3 : 2e-5);
  // The pressures, 1e-48 and 1e34, and their squares are beyond the range of a float.
  for (const Values& units : {Values{1.1e-24, 1.3e-12, 3e18}, {1.7e10, 9e11, 2e-12}}) {
    const Fields found = solve_in_units(problem, single, units[0], units[1], units[2]);
    for (const auto& [name, values] : plain)
      EXPECT_LT(mean_difference(found.at(name), values), 2e-5) << name << " with D = " << units[0];
  }
}

INSTANTIATE_TEST_SUITE_P(Cases, Units,
                         testing::Values("shock_tube", "piston", "sound_from_rest", "rod_from_rest",
                                         "dam_on_dry_land", "flood_of_dry_land"),
                         [](const auto& named) { return named.param; });

TEST(InterstellarUnits, LeaveSodsTubeFreeOfOscillations) {
  const Values rho = scaled(solve(media_case("sod_cgs"))["rho"], 1e21);
  const double variation =
      199 * mean_difference({rho.begin(), rho.end() - 1}, {rho.begin() + 1, rho.end()});
  EXPECT_NEAR(variation, 0.879, 1e-3);
}

}  // namespace
}  // namespace sharpwave::test
