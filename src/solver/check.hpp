// What can be said of a problem with neither a kernel nor a device.
#pragma once

#include "time/step_control.hpp"

namespace sharpwave {

struct Forecast {
  Clock clock;              // with the rate of the first waves, or 0 if the equation cannot tell it
  double driven_steps = 0;  // with those that the boundaries bring later
};

/// Makes and checks the material, the initial state and the boundary values in memory of its own.
Forecast check_on_host(const Problem& problem);

}  // namespace sharpwave
