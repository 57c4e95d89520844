// Small problems that several tests start from.
#pragma once

#include "support/solve.hpp"

namespace sharpwave::test {

/// Two sine waves that cross, on a periodic line.
inline const std::string sound_1d = R"toml(
equation = { name = "acoustics" }
grid = { lower = [-1], upper = [1], cells = [40] }
material = { rho = 2, c = 0.5 }
boundary = { all = "periodic" }
time = { end = 1 }
[define]
size = 1
right = "size * sin(pi * (x - 0.5 * t))"
left = "size * 0.5 * cos(pi * (x + 0.5 * t))"
[initial]
p = "right + left"
u = "right - left"
[exact]
p = "right + left"
u = "right - left"
)toml";

inline const std::string advection_1d = R"toml(
equation = { name = "advection" }
grid = { lower = [0], upper = [1], cells = [40] }
material = { u = -0.75 }
initial = { q = "sin(2 * pi * x)" }
exact = { q = "sin(2 * pi * (x + 0.75 * t))" }
boundary = { all = "periodic" }
time = { end = 0.5 }
)toml";

inline const std::string dam_1d = R"toml(
equation = { name = "shallow_water", gravity = 1 }
grid = { lower = [-1], upper = [1], cells = [100] }
initial = { h = "x < 0 ? 2 : 1" }
boundary = { all = "extrapolate" }
time = { end = 0.3 }
)toml";

/// A moving hump of water, with no symmetry, on cells that are not square.
inline const std::string water_2d = R"toml(
equation = { name = "shallow_water", gravity = 1 }
grid = { lower = [0, 0], upper = [1, 1], cells = [27, 18] }
boundary = { all = "periodic" }
time = { end = 0.15 }
[define]
hump = "exp(-30 * ((x - 0.4)^2 + 2 * (y - 0.55)^2))"
[initial]
h = "1 + 0.3 * hump"
hu = "0.2 * hump + 0.1"
hv = "-0.1 * hump"
)toml";

/// A pulse beside a denser disc.
inline const std::string sound_2d = R"toml(
equation = { name = "acoustics" }
grid = { lower = [0, 0], upper = [1, 1], cells = [27, 18] }
define = { disc = "(x - 0.7)^2 + (y - 0.4)^2 < 0.04" }
material = { rho = "disc ? 3 : 1", c = "disc ? 0.6 : 1" }
initial = { p = "exp(-40 * ((x - 0.35)^2 + (y - 0.55)^2))" }
boundary = { all = "wall" }
time = { end = 0.3 }
)toml";

/// Everything that a restart or a second rank could get wrong: events, averages, maps, gauges,
/// extra fields, formulas on the boundary, rejected steps and safeguards.
inline const std::string eventful = R"toml(
equation = { name = "shallow_water", gravity = 1 }
grid = { lower = [0, 0], upper = [1, 1], cells = [43, 22] }
material = { b = "0.1 * sin(2 * pi * x) * y", capacity = "1 + 0.2 * x" }
initial = { h = "x + 0.3 * y < 0.6 ? 1 : 0.01" }
time = { end = 0.6 }
output = { frames = 6, fields = ["surface"] }
average = { fields = ["hu", "surface"], from = 0.15, to = 0.55 }
extremes = { fields = ["h", "u"], arrival = { h = 0.3, u = { below = -0.1 } }, from = 0.15, to = 0.55 }
gauge = [{ name = "a", position = [0.5, 0.5] }, { name = "b", position = [1, 0.02] }]
[boundary]
x_lower = { type = "inflow", h = "1 + 0.1 * t * y" }
x_upper = { type = "moving_wall", velocity = "-0.01 * t" }
y_lower = "wall"
y_upper = "extrapolate"
[[event]]
time = 0.25
boundary = { all = "periodic" }
[[event]]
time = 0.4
state = { hu = "-hu", hv = "0.5 * hv" }
boundary = { y_lower = { type = "incident", h = 0.8, hu = 0, hv = "0.1 * x" }, y_upper = "wall" }
)toml";

/// A source and a moving bed, for that problem.
inline const Names forced{"source={hu='-0.1 * hu * abs(hu)', hv='0.05 * h * sin(t + x)'}",
                          "material.b=0.1 * sin(2 * pi * (x - t)) * y"};

inline const std::string gas_3d = R"toml(
equation = { name = "euler" }
grid = { lower = [0, 0, 0], upper = [1, 1, 1], cells = [11, 19, 18] }
initial = { sampling = "center", rho = "1 + x * z", v = 0.3, p = "x + y + z < 1 ? 10 : 0.01" }
boundary = { all = "wall", z_lower = "periodic", z_upper = "periodic" }
time = { end = 0.04 }
output = { frames = 2 }
gauge = [{ position = [0.3, 0.5, 0.5] }]
)toml";

inline const Names uneven_bed{"material.b=0.2 * sin(2 * pi * x) * cos(2 * pi * y)"};

/// A test that is run once for each reconstruction.
class EachForm : public testing::TestWithParam<std::string> {
 protected:
  static Names chosen() { return {form(GetParam())}; }
};

#define FOR_EACH_FORM(Suite)                                                      \
  using Suite = EachForm;                                                         \
  INSTANTIATE_TEST_SUITE_P(Forms, Suite, testing::ValuesIn(reconstruction_names), \
                           [](const auto& form_name) { return form_name.param; })

}  // namespace sharpwave::test
