// [[event]]
#include "input/read_parts.hpp"

namespace sharpwave {

std::vector<Event> read_events(const Setting& list, const Definitions& definitions,
                               const Problem& problem) {
  std::vector<Event> events;
  for (const Setting& table : list.tables()) {
    table.allow_only({"time", "boundary", "state"});
    Event event;
    event.time = definitions.constant(table["time"]);
    if (event.time <= 0) table["time"].expected("a positive time");
    if (!events.empty() && event.time < events.back().time) {
      table["time"].refuse("events must be listed in the order of their times");
    }
    const Boundaries& before = events.empty() ? problem.boundaries : events.back().boundaries;
    event.boundaries = read_boundaries(table["boundary"], definitions, problem, &before);
    event.state = read_new_state(table["state"], definitions, problem);
    if (event.state.empty() && table["boundary"].entries().empty()) {
      table.refuse("an event needs a 'boundary' or a 'state' table");
    }
    events.push_back(event);
  }
  return events;
}

}  // namespace sharpwave
