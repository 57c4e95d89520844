// [output]
#include <fmt/format.h>

#include "problem/read_parts.hpp"

namespace sharpwave {
namespace {

constexpr int max_frames = 9999;  // frame numbers have four digits

std::vector<double> read_frame_times(const Setting& table, const Definitions& definitions,
                                     double end) {
  std::vector<double> times{0.0};
  const Setting listed = table["times"];
  if (!listed.given()) {
    const auto count = table["frames"].given() ? table["frames"].integer(1, max_frames) : 10;
    for (int n = 1; n < count; ++n) times.push_back(end * n / static_cast<double>(count));
  } else if (table["frames"].given()) {
    listed.refuse("give either 'frames' or 'times', not both");
  } else if (listed.list().size() >= max_frames) {
    listed.refuse(fmt::format("a run has at most {} frames", max_frames));
  } else {
    for (const Setting& entry : listed.list()) {
      const double time = definitions.constant(entry);
      if (time == 0 && &entry == listed.list().data()) continue;
      if (time <= times.back() || time > end) {
        entry.refuse(fmt::format("times must rise from 0 to time.end = {}, but {} follows {}", end,
                                 time, times.back()));
      }
      times.push_back(time);
    }
  }
  if (times.back() < end) times.push_back(end);
  return times;
}

}  // namespace

void read_output(const Setting& table, const Definitions& definitions, Problem& problem) {
  table.allow_only({"frames", "times"});
  problem.frame_times = read_frame_times(table, definitions, problem.time.end);
}

}  // namespace sharpwave
