#include "support/program.hpp"

namespace sharpwave::test {
namespace {

const std::string valid = R"toml(title = "Dam é"
[equation]
name = "shallow_water"
gravity = 1.0
[grid]
lower = [-1.0]
upper = [1.0]
cells = [50]
[define]
step = 0.5
[material]
b = 0
[initial]
h = "x < 0 ? 1 + step : 1"
[boundary]
all = "extrapolate"
[scheme]
cfl = 2.0
[time]
end = 0.1
[output]
frames = 2
)toml";

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

struct Mistake {
  std::string from;
  std::string to;
  std::string place;
  std::string reason;
};

TEST(BadInput, IsRefusedWithFileLineAndKey) {
  const Mistake mistakes[] = {
      {"gravity", "gravty", ":4: equation.gravty", "did you mean 'gravity'"},
      {"name =", "nmae =", ":3: equation.nmae", "did you mean 'name'"},
      {"[boundary]", "[boundry]", ":15: boundry", "did you mean 'boundary'"},
      {"shallow_water", "shallow", ":3: equation.name", "did you mean 'shallow_water'"},
      {"gravity = 1.0", "gravity = -1", ":4: equation.gravity", "positive"},
      {"gravity = 1.0", "gravity = nan", ":4: equation.gravity", "finite"},
      {"gravity = 1.0", "gravity = 9,81", ":4", "decimal comma"},
      {"gravity = 1.0", "gravity = 1\nGravity = 2", "equation.gravity", "twice"},
      {"[50]", "50", ":8: grid.cells", "a list"},
      {"[50]", "[0]", ":8: grid.cells", "whole number from 1"},
      {"[50]", "[50.5]", ":8: grid.cells", "whole number"},
      {"[50]", "[50, 50]", ":6: grid.lower", "a list of 2"},
      {"upper = [1.0]", "upper = [-1.0]", ":7: grid.upper", "above"},
      {"step = 0.5", "step = '0,5'", ":10: define.step", "decimal comma"},
      {"step = 0.5", "step = 'sin(0,5)'", ":10: define.step", "decimal comma"},
      {"step = 0.5", "step = '2 * step'", ":10: define.step", "itself"},
      {"step = 0.5", "step = 0.5\nunused = '1 +'", ":11: define.unused", "bad formula"},
      {"step = 0.5", "step = 0.5\nx = 1", ":11: define.x", "built in"},
      {"1 + step", "1 + stpe", ":14: initial.h", "did you mean 'step'"},
      {"1 + step", "1 + y", ":14: initial.h", "'y' is unknown"},
      {"1 + step", "sine(x)", ":14: initial.h", "the function is none of"},
      {"1 + step", "x**2", ":14: initial.h", "with ^"},
      {"x < 0", "-0.5 < x < 0", ":14: initial.h", "do not chain"},
      {"x < 0", "x = 0", ":14: initial.h", "=="},
      {"1 + step", "sqrt(x)", ":14: initial.h", "not finite"},
      {"1 + step", "-1", ":14: initial.h", "h = -1 in cell (0) at x = -0.98"},
      {"1 + step", "1e120", ":14: initial.h", "the limit of 1e+100"},
      {"b = 0", "b = 'hu'", ":12: material.b", "'hu' is unknown"},
      {"b = 0", "b = true", ":12: material.b", "a number or a formula"},
      {"b = 0", "capacity = 'x'", ":12: material.capacity", "must be positive"},
      {"gravity = 1.0", "geometry = 'radial'", ":4: equation.geometry", "negative"},
      {"all = \"extrapolate\"", "x_lower = 'wall'", ":15: boundary.x_upper", "missing"},
      {"all =", "x_lower = 'periodic'\nall =", ":16: boundary.x_lower", "x_upper must be periodic"},
      {"all =", "y_lower = 'wall'\nall =", ":16: boundary.y_lower", "unknown key"},
      {"\"extrapolate\"", "'inflow'", ":16: boundary.all", "needs formulas"},
      {"\"extrapolate\"", "{ type = 'incident', h = 1 }", ":16: boundary.all.hu", "missing"},
      {"\"extrapolate\"", "{ type = 'inflow', h = '1 / t' }", ":16: boundary.all.h", "not finite"},
      {"cfl = 2.0", "cfl = 3.5", ":18: scheme.cfl", "stability limit"},
      {"cfl = 2.0", "order = 4", ":18: scheme.order", "expected"},
      {"end = 0.1", "end = '0.1'", ":20: time.end", "without quotes"},
      {"end = 0.1", "end = 0", ":20: time.end", "positive"},
      {"end = 0.1", "end = 1\ndt = 0.2", ":21: time.dt", "stability limit"},
      {"frames = 2", "times = [0.05, 0.02]", ":22: output.times", "must rise"},
      {"frames = 2", "times = [0.5]", ":22: output.times", "time.end"},
      {"\"extrapolate\"", "“extrapolate”", ":16", "smart quote"},
      {"\"extrapolate\"", "\"extrapolate”", ":16", "smart quote"},
      {"\"extrapolate\"", "\"extrapolate", ":16", "a quote is missing"},
      {"\"extrapolate\"", "extrapolate\"", ":16", "a quote is missing"},
      {"\"extrapolate\"", "extrapolate", ":16", "quotes are missing"},
      {"[-1.0]", "[−1.0]", ":6", "Unicode minus"},
      {"1 + step", "2 − step", ":14: initial.h", "Unicode minus"},
      {"step = 0.5", "step = .5", ":10", "a digit on each side"},
      {"end = 0.1", "end = 0.2\ndt = 1e-12", ":21: time.dt", "2e+11 steps"},
      {"é", "\xE9", ":1", "save it as UTF-8"},
  };
  ASSERT_EQ(refusal(valid), "(nothing was thrown)");
  for (const Mistake& mistake : mistakes) {
    const std::string message = refusal(replaced(valid, mistake.from, mistake.to));
    EXPECT_THAT(message, testing::StartsWith("test.toml")) << mistake.to;
    EXPECT_THAT(message, HasSubstr(mistake.place)) << mistake.to;
    EXPECT_THAT(message, HasSubstr(mistake.reason)) << mistake.to;
  }
}

TEST(BadInput, UnsupportedCombinationsAreRefused) {
  EXPECT_THAT(refusal(valid, {"material.b=x / 9", "equation.solver=roe"}),
              HasSubstr("would ignore"));
  EXPECT_THAT(refusal(valid, {"equation={name='acoustics'}", "material={rho=1}"}),
              HasSubstr("material.c: is missing"));
  EXPECT_THAT(refusal(valid, {"equation={name='burgers'}", "material={}", "initial={q=1}",
                              "boundary.all=wall"}),
              HasSubstr("no velocity"));
  EXPECT_THAT(refusal(valid, {"equation={name='burgers'}",
                              "grid={lower=[0,0,0], upper=[1,1,1], cells=[4,4,4]}"}),
              HasSubstr("at most 2D"));
  EXPECT_THAT(refusal(valid, {"scheme={method='classic', limiter='transmission'}"}),
              HasSubstr("is for acoustics and elasticity"));
}

TEST(BadInput, AGridThatCannotFitIsRefused) {
  const std::string square = replaced(replaced(valid, "[-1.0]", "[0, 0]"), "[1.0]", "[1, 1]");
  EXPECT_THAT(refusal(replaced(square, "[50]", "[1000000000, 1000000000]")),
              testing::ContainsRegex(":8: grid.cells: .* GB of memory"));
}

TEST(BadInput, AnOverrideIsNamedAsSuch) {
  EXPECT_THAT(refusal(valid, {"grid.cels=[3]"}), HasSubstr("(--set): grid.cels: unknown key"));
  EXPECT_THAT(refusal(valid, {"time.end=0,5"}), HasSubstr("decimal comma"));
  EXPECT_THAT(refusal(valid, {"time.end"}), HasSubstr("expected key=value"));
}

TEST(BadInput, AnOverrideThatChangesNothingGetsAWarning) {
  const auto notices = [](const Names& overrides) {
    return notices_of([&] { Solver(make_problem(valid, overrides)); });
  };
  EXPECT_THAT(notices({"define.stpe=1"}),
              testing::ContainsRegex("define.stpe: no formula uses.*did you mean 'step'"));
  EXPECT_THAT(notices({"define.g=2", "equation.gravity=g", "define.step=1"}),
              testing::Not(HasSubstr("warning")));
  EXPECT_THAT(notices({"time.dt=1e-9"}), HasSubstr("needs 1e+08 steps"));
}

TEST(Overrides, OfTheMethodDropTheOtherMethodsKeys) {
  const std::string classic = make_problem(valid, {"scheme={method='classic'}"}).resolved;
  ASSERT_THAT(classic, HasSubstr("splitting"));
  EXPECT_FALSE(make_problem(classic, {"scheme.method=weno"}).scheme.is_classic());
}

TEST(Spelling, OtherProgramsWordsAreTaken) {
  EXPECT_EQ(solve(valid, {"boundary.all=Outflow", "equation.gravity=3/3",
                          "gauge=[{name='WG-1', position=[0]}, {name=46419, position=[0]}]"}),
            solve(valid));
}

/// For text in Latin-1.
std::string utf16(const std::string& text, bool little_endian) {
  std::string bytes;
  for (const char c : text) bytes += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  return bytes;
}

using SavedFile = ProgramTest;

TEST_F(SavedFile, GivesTheCleanFilesResult) {
  const std::string latin1 = replaced(replaced(valid, "é", "\xE9"), "\n", "\r\n");
  const std::string shouting = replaced(
      replaced(replaced(valid, "[grid]", "[Grid]"), "h = ", "H = "), "extrapolate", "EXTRAPOLATE");
  const Fields clean = solve(valid);
  for (const std::string& bytes :
       {"\xEF\xBB\xBF" + valid, replaced(valid, "\n", "\r\n"), replaced(valid, "\n", "\r"),
        "\xFF\xFE" + utf16(latin1, true), "\xFE\xFF" + utf16(latin1, false), utf16(latin1, true),
        shouting}) {
    write("saved.toml", bytes);
    const Problem problem = read_problem(path("saved.toml"), built_in_equations());
    EXPECT_EQ(problem.title, "Dam é");
    EXPECT_EQ(solve(problem), clean);
  }
}

TEST_F(SavedFile, IsRefusedPastTheSizeLimit) {
  write("large.toml", valid + std::string(max_problem_bytes, '\n'));
  EXPECT_THAT(sharpwave({"check", "large.toml"}).err, HasSubstr("limit of 1 MiB"));
}

}  // namespace
}  // namespace sharpwave::test
