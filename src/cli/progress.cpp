#include "cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>

namespace sharpwave {

std::string describe_duration(double seconds) {
  if (seconds < 60) return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 2 : 0);
  const double minutes = std::floor(seconds / 60);
  if (minutes < 60)
    return fmt::format("{:.0f} min {:02.0f} s", minutes, std::floor(seconds - 60 * minutes));
  return fmt::format("{:.0f} h {:02.0f} min", std::floor(minutes / 60), std::fmod(minutes, 60));
}

Progress::Progress() : is_terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
  if (has_drawn_ && is_terminal_) std::cerr << "\r\033[K";
}

void Progress::update(const Solver& solver) {
  const double end = solver.problem().time.end;
  if (first_time_ < 0) {  // the first step has the set-up behind it, and sets no pace
    first_time_ = solver.time();
    stopwatch_ = {};
    next_report_ = is_terminal_ ? 0.2 : 0.5;
  }
  const double elapsed = stopwatch_.seconds();
  if (elapsed < next_report_ && solver.time() < end) return;
  next_report_ = elapsed + (is_terminal_ ? 0.2 : std::clamp(0.5 * elapsed, 1.0, 300.0));

  const double covered = solver.time() - first_time_;
  const double remaining = covered > 0 ? elapsed * (end - solver.time()) / covered : 0;
  std::cerr << fmt::format("{}{:3.0f}%  t = {:<10.5g} step {}, {} remaining{}",
                           is_terminal_ ? "\r" : "", std::floor(100 * (solver.time() / end)),
                           solver.time(), solver.clock().steps, describe_duration(remaining),
                           is_terminal_ ? "\033[K" : "\n");
  has_drawn_ = true;
}

}  // namespace sharpwave
