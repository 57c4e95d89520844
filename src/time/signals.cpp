#include "time/signals.hpp"

#include <fmt/format.h>

#include "base/notice.hpp"

namespace sharpwave {

PlannedStep Signals::follow(double time, const PlannedStep& step) {
  double end = step.end;
  for (auto& [signal, origin] : watched_) {
    if (!is_fixed_) {
      end = signal.step_end(time, end, least_step_);
    } else if (signal.hides_pulse(time, end)) {
      notice(fmt::format("warning: {}: time.dt steps over a pulse near t = {:g}; leave dt out",
                         origin.describe(), time));
      watched_.clear();
      break;
    }
  }
  return end < step.end ? PlannedStep{end - time, end} : step;
}

}  // namespace sharpwave
