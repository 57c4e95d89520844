// name = "custom": equations from formulas, and from a header.
#include <random>

#include "compile/toolchain.hpp"
#include "equations/eigenvalues.hpp"
#include "modules/kernel_source.hpp"
#include "solver/check.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

using ExperimentCustom = ProgramTest;

const Names custom_water{
    R"(equation={name='custom', variables=['h', 'hu', 'hv'], vector='hu', admissible='h > 0'})",
    "equation.flux={h='hu', hu='hu^2/h + g*h^2/2', hv='hu*hv/h'}",
    "equation.speeds=['hu/h - sqrt(g*h)', 'hu/h + sqrt(g*h)']", "define.g=1"};

const Names custom_sound{
    "equation={name='custom', variables=['p', 'u'], material=['rho', 'c'], vector='u'}",
    "equation.matrix=[[0, 'rho * c^2'], ['1 / rho', 0]]", "equation.speeds=['-c', 'c']"};

std::string parse_refusal(const std::string& text, const Names& overrides) {
  return message_of<InputError>([&] { check_on_host(make_problem(text, overrides)); });
}

TEST(Eigenvalues, AreThoseOfARandomSimilarMatrixInAnyUnits) {
  std::mt19937_64 random(13);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (const int n : {1, 2, 3, 5, 8, 17, 32}) {
    Values expected(n);
    Values m(static_cast<std::size_t>(n) * n);
    for (int i = 0; i < n; ++i)
      m[i * n + i] = expected[i] = i % 4 == 3 ? expected[0] : unit(random);
    const auto mix = [&](int i, int j, double factor) {  // adds to variable i some of j
      for (int k = 0; k < n; ++k) m[i * n + k] += factor * m[j * n + k];
      for (int k = 0; k < n; ++k) m[k * n + j] -= factor * m[k * n + i];
    };
    for (int step = 0; n > 1 && step < 3 * n; ++step)
      mix(step % n, (step + 1 + static_cast<int>(random() % (n - 1))) % n, unit(random));
    for (int i = 0; i < n; ++i) {
      const double scale = std::pow(10, 20 * unit(random));
      for (int k = 0; k < n; ++k) {
        m[i * n + k] *= scale;
        m[k * n + i] /= scale;
      }
    }
    Values found;
    for (const auto value : eigenvalues(m)) found.push_back(value.real() + std::abs(value.imag()));
    std::sort(found.begin(), found.end());
    std::sort(expected.begin(), expected.end());
    EXPECT_LT(max_difference(found, expected), 1e-8) << n;
  }
  for (const auto root : eigenvalues({0, 1, 0, 0, 0, 1, 1, 0, 0}))  // plain shifts cycle on this
    EXPECT_LT(std::abs(std::pow(root, 3) - 1.0), 1e-13);
}

TEST(Custom, RefusesMistakesInTheFilesTerms) {
  const std::pair<std::string, std::string> cases[] = {
      {"equation.speeds=['hu/h - sqrt(h)', 'hu/h + 0.9 * sqrt(h)']", "has a wave of speed"},
      {"equation.speeds_y=[-0.5, 0.5]", "speeds_y: in "},
      {"equation.speeds=[2, -2]", "slowest must come first"},
      {"equation.speeds=['-sqrt(-h)', 2]", "not finite"},
      {"equation.speeds='hu/h'", "[slowest, fastest]"},
      {"equation.flux.hu=hu^2/h - h^2/2", "not hyperbolic"},
      {"equation.flux.hw=1", "unknown key"},
      {"equation.flux.h=hu * x", "depends on x"},
      {"equation.flux.h=hw", "'hw' is unknown"},
      {"equation.matrix=[[0, 0, 0], [0, 0], [0, 0, 0]]", "3 entries"},
      {"equation.admissible=h", "a condition"},
      {"equation.admissible=h > 1.1", "asks for h > 1.1"},
      {"equation.vector=hv", "x component"},
      {"equation.variables=['h', 'hu', 'H']", "taken"},
      {"equation.variables=['h', 'hu', 'sin']", "no function"},
      {"equation.header=none.hpp", "cannot go with"},
      {"equation={name='custom', variables=['h'], flux='h', speeds=[1, 1]}", "flux_y: is missing"},
      {"equation={name='custom', variables=['h'], speeds=[1, 1]}", "equation.flux"},
      {"equation={header='none.hpp', type='A'}", "cannot read"},
      {"scheme.reconstruction=characteristic", "use component"}};
  for (const auto& [change, reason] : cases)
    EXPECT_THAT(parse_refusal(water_2d, custom_water + Names{change}), HasSubstr(reason)) << change;
}

TEST(Custom, NoTextOfTheFileReachesTheCompiler) {
  for (const char* text : {R"(hu); system(\"id\"); ()", "hu /* */", R"(hu\n#include <a>)",
                           R"(hu \\)", "hu; }", "number[0]", "side.q", R"(\"hu\")"}) {
    EXPECT_THAT(
        parse_refusal(water_2d, custom_water + Names{fmt::format("equation.flux.h=\"{}\"", text)}),
        HasSubstr("equation.flux.h"));
  }
  const std::string header = source_path("examples/traffic/traffic.hpp");
  for (const char* type : {"A; int b", "decltype(f())", R"(A\n#define B)", "A<f(1)>", "A //", ""}) {
    EXPECT_THAT(
        parse_refusal(dam_1d, {fmt::format("equation={{header='{}', type=\"{}\"}}", header, type)}),
        HasSubstr("equation.type"));
  }
  // So the code is the same whatever the names and the defined numbers are.
  const auto code = [](const std::string& q, const std::string& m, const std::string& k,
                       double value) {
    const Problem problem = make_problem(
        advection_1d, {fmt::format("equation={{name='custom', variables=['{0}'], material=['{1}'], "
                                   "flux='{2} * {1} * {0}', speeds=[-9, 9]}}",
                                   q, m, k),
                       "material={" + m + "=1}", fmt::format("define.{}={}", k, value),
                       "initial={}", "exact={}"});
    return specialised_kernels(problem, problem.scheme).code;
  };
  EXPECT_EQ(code("q", "m", "k", 2), code("return", "Real", "number", 3));
}

TEST_F(ExperimentCustom, WaterConvergesToTheBuiltInsAndTurnsToEachAxis) {
  const Names grid{"grid.cells=[108, 72]", "time.dt=0.004", "boundary.all=wall"};
  const Fields turned = solve(water_2d, custom_water + grid);
  EXPECT_LT(max_difference(
                turned, solve(water_2d, grid + Names{"equation.solver=hlle", form("component")})),
            2e-4);
  const Names spelt_out{"equation.flux_y={h='hv', hv='hv^2/h + g*h^2/2', hu='hv*hu/h'}",
                        "equation.speeds_y=['hv/h - sqrt(g*h)', 'hv/h + sqrt(g*h)']"};
  EXPECT_LT(max_difference(turned, solve(water_2d, custom_water + spelt_out + grid)), 1e-12);
  Solver start(make_problem(water_2d, custom_water + grid));
  EXPECT_NEAR(sum(turned.at("h")), sum(start.values("h")), 1e-10);
}

TEST_F(ExperimentCustom, KeepsAStateAdmissible) {
  const Names thin{"initial={h='x + y < 1 ? 1 : 1e-6'}", "boundary.all=wall"};
  EXPECT_GT(smallest(solve(water_2d, custom_water + thin)["h"]), 0);
}

TEST(Custom, AMatrixGivesOrderFive) {
  EXPECT_GT(observed_order(sound_1d, custom_sound + Names{"scheme.cfl=0.5"}, "p", 40), 4.8);
}

TEST(Custom, AMatrixGivesTheWavesOfAnInterface) {
  const auto error = [](int n) {
    return mean_error(
        shipped_problem("acoustics_interface", custom_sound + Names{"scheme={}", cells(n)}), "p");
  };
  EXPECT_GT(std::log2(error(800) / error(1600)), 1.8);
}

TEST_F(ExperimentCustom, AFluxAndAMatrixAddUp) {
  // Burgers' equation, half in each form.
  Names burgers{
      "equation={name='custom', variables=['q'], flux='q^2 / 4', matrix=[['q / 2']], speeds=['q', "
      "'q']}",
      "material={}",
      "time.end=0.05",
      "scheme={weights='z', cfl=1}",
      "exact.q=q20",
      "define.q0=0"};
  for (int n = 1; n <= 20; ++n)
    burgers.push_back(fmt::format("define.q{}=sin(2 * pi * (x - q{} * t))", n, n - 1));
  EXPECT_GT(observed_order(advection_1d, burgers, "q", 80), 4.3);
}

TEST_F(ExperimentCustom, TheClassicSchemeHasOrderTwoWithLooseBounds) {
  const Names loose{"equation.speeds=['-2 * c', '3 * c']", "scheme={method='classic'}"};
  EXPECT_GT(observed_order(sound_1d, custom_sound + loose, "p", 160), 1.8);
  EXPECT_THAT(refusal(water_2d, custom_water + Names{form("wave")}), HasSubstr("use component"));
}

TEST_F(ExperimentCustom, AFluxThatVariesInSpaceHasOrderTwo) {
  // u q is carried along x + sin(2πx) / 4π - t.
  const Names flow{
      "equation={name='custom', variables=['q'], material=['u'], flux='u * q', speeds=['u', 'u']}",
      "define={slowness='1 + cos(2 * pi * x) / 2', wave='slowness * sin(2 * pi * (x - t) + sin(2 * "
      "pi * x) / 2)'}",
      "material.u=1 / slowness", "initial.q=wave", "exact.q=wave"};
  EXPECT_GT(observed_order(advection_1d, flow, "q", 160), 1.9);
  EXPECT_GT(observed_order(advection_1d, flow + Names{"scheme.method=classic"}, "q", 160), 1.8);
}

TEST_F(ExperimentCustom, InterfacesHoldUniformStressAndAddNoEnergy) {
  const std::string rod = contents(source_path("verify/rod.toml"));
  const Values momentum = solve(rod, {})["m"];
  EXPECT_LT(largest(momentum) - smallest(momentum), 1e-14);

  for (const int layer : {1, 2, 5, 10, 50}) {
    const Names box{fmt::format("material.K=sin(50 * pi * x / {}) > 0 ? 1 : 16", layer),
                    "initial={m='exp(-50 * (x + 0.3)^2)'}", "time.end=20"};
    Solver solver(make_problem(rod, box));
    const auto energy = [&] {
      const Values e = solver.values("e");
      const Values m = solver.values("m");
      double total = 0;
      for (int i = 0; i < 100; ++i)
        total += solver.material()(0, {i, 0, 0}) * e[i] * e[i] + m[i] * m[i];
      return total;
    };
    const double at_first = energy();
    solver.advance_to(20);
    EXPECT_LT(energy(), at_first) << layer;
  }
}

TEST_F(ExperimentCustom, AWallIsAMirrorOnceTheOddVariablesAreNamed) {
  const Names solid{
      "equation={name='custom', variables=['X', 'Y', 'T', 'u', 'v'], vector='u', speeds=[-2, 2]}",
      "equation.flux={X='-3 * u', Y='-u', T='-v', u='-X', v='-T'}",
      "equation.flux_y={X='-v', Y='-3 * v', T='-u', u='-T', v='-Y'}",
      "initial={X='exp(-20 * (x^2 + y^2))'}",
      "time={end=0.3, dt=0.01}",
      "boundary={all='extrapolate'}",
      "grid={lower=[-1, -1], upper=[1, 1], cells=[24, 24]}"};
  const Names quarter{"grid={lower=[0, 0], upper=[1, 1], cells=[12, 12]}", "boundary.x_lower=wall",
                      "boundary.y_lower=wall"};
  EXPECT_THAT(refusal(water_2d, solid + quarter), HasSubstr("equation.odd"));
  const Values whole = solve(water_2d, solid)["T"];
  const Values part =
      solve(water_2d, solid + quarter + Names{"equation.odd=['T']", "equation.odd_y=['T']"})["T"];
  EXPECT_GT(largest(part), 0.01);
  for (int n = 0; n < 144; ++n)
    EXPECT_NEAR(part[n], whole[24 * (12 + n / 12) + 12 + n % 12], 1e-12);
}

TEST_F(ExperimentCustom, DiagonalWavesAreStableAtTheDefaultStep) {
  const Names pair{
      "equation={name='custom', variables=['a', 'b'], speeds=[-1, 1], speeds_y=[-1, 1]}",
      "equation.flux={a='a', b='-b'}",
      "equation.flux_y={a='a', b='-b'}",
      "grid.cells=[24, 24]",
      "initial={a='hump > 0.5', b='hump'}",
      "time.end=20"};
  EXPECT_LT(largest(solve(water_2d, pair)["a"]), 1.01);
}

TEST_F(ExperimentCustom, ThirtyTwoVariablesEachKeepTheirSpeed) {
  Names names;
  Names settings{"equation={name='custom', speeds=[-1, 1]}", "material={}", "initial={}",
                 "exact={}", cells(80)};
  for (int v = 0; v < 32; ++v) {
    const double speed = (v - 15.5) / 16;
    names.push_back(fmt::format("'q{}'", v));
    settings = settings + Names{fmt::format("equation.flux.q{0}={1} * q{0}", v, speed),
                                fmt::format("initial.q{}=sin(2 * pi * x)", v),
                                fmt::format("exact.q{}=sin(2 * pi * (x - ({}) * t))", v, speed)};
  }
  const Problem problem =
      make_problem(advection_1d, settings + Names{"equation.variables=[" + join(names) + "]"});
  EXPECT_LT(max_difference(solve(problem), exact_solution(problem)), 1e-5);
}

TEST_F(ExperimentCustom, BoundsThatTheRunOutgrowsEndIt) {
  const Names driven{"equation={name='custom', variables=['q'], flux='q^2 / 2', speeds=[-1, 1]}",
                     "material={}", "initial.q=0.5",
                     "boundary={all='extrapolate', x_lower={type='inflow', q='0.5 + 2 * t'}}"};
  EXPECT_THAT(message_of<NumericalError>([&] { solve(advection_1d, driven); }),
              HasSubstr("equation.speeds"));
}

TEST_F(ExperimentCustom, AHeaderRunsWithNoProject) {
  const Problem road =
      read_problem(source_path("examples/traffic/roadworks.toml"), built_in_equations(),
                   {"equation.header=traffic.hpp", "equation.type=road::Traffic", cells(1600)});
  EXPECT_LT(mean_error(road, "q"), 2e-3);
}

TEST_F(ExperimentCustom, AHeaderTakesParametersAndItsErrorsHaveItsLines) {
  const std::string wind = R"(using namespace sharpwave; struct Wind : sharpwave::Equation {
    static constexpr auto name = "wind";
    static constexpr int dimension = 1;
    static constexpr std::array variables{"q"};
    double spare = 3, speed = 1;
    template <class Key> void parameters(Key key) { key("spare", spare); key("speed", speed); }
    template <class Real> SHARPWAVE_INLINE auto waves(const sharpwave::State<Real, 1, 0>& left,
                                                      const sharpwave::State<Real, 1, 0>& right) const {
      return sharpwave::plain_waves<Real, 1, 1>({right.q - left.q}, {min(-sqrt(abs(Real(speed * speed))), 0.0)});
    }
  };)";
  const auto settings = [&](const std::string& file) {
    return Names{fmt::format("equation={{name='custom', header='{}', type='Wind', speed=-0.75}}",
                             path(file).string()),
                 "material={}"};
  };
  write("wind.hpp", wind);
  EXPECT_LT(mean_error(make_problem(advection_1d, settings("wind.hpp")), "q"), 1e-4);
  EXPECT_THAT(refusal(advection_1d, settings("wind.hpp") + Names{"equation.sped=1"}),
              HasSubstr("'speed'"));
  write("p.toml", make_problem(advection_1d, settings("wind.hpp")).resolved);
  ASSERT_EQ(sharpwave({"run", "p.toml", "--out", "a"}).code, 0);
  write("wind.hpp", wind + "\n");
  EXPECT_THAT(sharpwave({"run", "p.toml", "--out", "a", "--restart", "--set", "time.end=1"}).err,
              HasSubstr("a restart cannot change it"));
  write("broken.hpp", "\nint a = b;\n" + wind);
  const std::string line = toolchain().host_compiler.empty() ? ":2:" : "(2):";  // as nvcc puts it
  EXPECT_THAT(refusal(advection_1d, settings("broken.hpp")),
              HasSubstr(path("broken.hpp").string() + line));
}

}  // namespace
}  // namespace sharpwave::test
