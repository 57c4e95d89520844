#include "run/history.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/files.hpp"
#include "base/json.hpp"
#include "compile/digest.hpp"
#include "grid/field_checksum.hpp"

namespace sharpwave {
namespace {

constexpr std::size_t event_digest_length = 8;

/// A text that is too long to show is kept as # and its digest.
std::string short_form(const std::string& text) {
  return text.size() <= 100 ? text : "#" + digest(text);
}

/// Blanks do not count.
std::string text_of_source(const FieldSource& source) {
  std::string text =
      source.data ? Path(source.data->path).filename().string() : source.formula.text;
  std::erase(text, ' ');
  return (text.empty() ? "data" : text) +
         (source.sampling == Sampling::center ? " at centres" : "");
}

/// Its time series have been used `until` then.
void add_source(ProblemFact& fact, const FieldSource& source, double until) {
  fact.text += text_of_source(source);
  for (const Node& node : source.formula.expression.nodes) {
    if (!node.series && !node.cell_data) continue;
    fact.data_so_far += fmt::format(
        "{:x} ", (node.series ? node.series->checksum(until) : node.cell_data->checksum()).value);
    if (node.series) fact.data += fmt::format("{:x} ", node.series->checksum(HUGE_VAL).value);
  }
}

void add_sources(ProblemFact& fact, const FieldSources& sources, const Names& names, double until) {
  for (const FieldSource& source : sources) {
    fact.text += (fact.text.empty() ? "" : ", ") + names[source.component] + " = ";
    add_source(fact, source, until);
  }
}

ProblemFact fact_of_side(const Boundary& side, double until) {
  ProblemFact fact{false, side.pieces.empty() ? side.type : ""};
  add_sources(fact, side.values, side.names, until);
  return fact;
}

void add_fields(ProblemFacts& facts, const std::string& section, const FieldSources& sources,
                const Names& names, double until, const FirstValues& first) {
  for (const FieldSource& source : sources) {
    const std::string key = section + "." + names[source.component];
    ProblemFact& fact = facts[key] = {true};
    add_source(fact, source, until);
    if (first.contains(key) && !(source.moves() && section == "material"))
      fact.values = first.at(key);
    if (source.data) fact.data_so_far = fact.values;
    if (section == "initial") fact.data.clear();
  }
}

/// Whether an event has only taken a side over. Its series may be long, and events many.
bool is_inherited(const Boundary& side, const Boundary& before) {
  const auto same_data = [](const Node& a, const Node& b) {
    return a.series == b.series && a.cell_data == b.cell_data;
  };
  const auto same_source = [&](const FieldSource& a, const FieldSource& b) {
    return a.component == b.component && text_of_source(a) == text_of_source(b) &&
           std::ranges::equal(a.formula.expression.nodes, b.formula.expression.nodes, same_data);
  };
  return side.kind == before.kind && side.names == before.names &&
         std::ranges::equal(side.values, before.values, same_source);
}

/// Works back from the last event, since a side serves until an event replaces it.
void add_events_and_sides(ProblemFacts& facts, const Problem& problem, const Clock& clock) {
  const std::vector<Event>& events = problem.events;
  const int sides = 2 * problem.grid.dimension;
  std::vector<double> serves_until(sides, clock.time);
  std::vector<bool> is_replaced(sides);
  ProblemFact fired{true};
  Names fired_digests;
  std::string coming;
  for (auto n = std::ssize(events) - 1; n >= 0; --n) {
    const Event& event = events[n];
    const bool has_fired = n < clock.events_fired;
    ProblemFact own{true, shortest_text(event.time)};
    add_sources(own, event.state, problem.model.variables, event.time);
    for (int side = 0; side < sides; ++side) {
      const Boundary& before = (n == 0 ? problem.boundaries : events[n - 1].boundaries)[side];
      if (is_inherited(event.boundaries[side], before)) continue;
      const ProblemFact now = fact_of_side(event.boundaries[side], serves_until[side]);
      const ProblemFact old = fact_of_side(before, serves_until[side]);
      if (now.text == old.text && now.data + now.data_so_far == old.data + old.data_so_far)
        continue;
      own.text += side_names[side] + now.text;
      own.data_so_far += now.data_so_far;
      own.data += now.data;
      if (has_fired) serves_until[side] = event.time;
      if (has_fired) is_replaced[side] = true;
    }
    if (has_fired) {
      fired_digests.push_back(
          digest(own.text + own.data_so_far).substr(digest_length - event_digest_length));
      fired.data += own.data;
    } else {
      coming += own.text + own.data;
    }
  }
  fired.text = join({fired_digests.rbegin(), fired_digests.rend()}, "");
  fired.data = short_form(fired.data);
  facts["event"] = fired;
  facts["the events to come"].text = "#" + digest(coming);
  for (int side = 0; side < sides; ++side) {
    ProblemFact& fact = facts["boundary." + side_names[side]] =
        fact_of_side(problem.boundaries[side], serves_until[side]);
    fact.is_past = is_replaced[side];
  }
}

std::string difference(const std::string& then, const std::string& now) {
  if (then.starts_with("#") || now.starts_with("#") || then == now) return "changed";
  const auto shown = [](const std::string& text) {
    return text.empty() ? "none" : "'" + excerpt(text, 100) + "'";
  };
  return fmt::format("changed from {} to {}", shown(then), shown(now));
}

[[noreturn]] void refuse_change(const std::string& key, const ProblemFact& then,
                                const ProblemFact& now, const Problem& problem, double time) {
  std::string what = then.text == now.text ? "the data that it took from a file have changed"
                                           : "has " + difference(then.text, now.text);
  if (key == "event") {
    const auto same = std::ranges::mismatch(then.text, now.text).in1 - then.text.begin();
    what = fmt::format("number {} has fired, and it or its data have changed",
                       same / event_digest_length + 1);
  }
  Origin{problem.file, 0, key}.refuse(fmt::format(
      "{}; a restart cannot change the run before t = {}. Start a new one, or use an [[event]]",
      what, time));
}

}  // namespace

FirstValues first_values(Solver& solver) {
  const Problem& problem = solver.problem();
  FirstValues first;
  const auto add = [&](const std::string& section, const Names& names, const HostField& field) {
    for (int c = 0; c < field.layout.components; ++c)
      first[section + names[c]] = fmt::format("{:x}", checksum_of(problem.grid, field, c));
  };
  add("initial.", problem.model.variables, solver.state());
  add("material.", problem.material_names, solver.material_at(0));
  std::optional<std::string> library;
  for (const InputFile& input : problem.inputs) {
    if (input.key == "equation.library" && world::is_root())
      library = "#" + digest(read_bytes(input.path).value_or(""));
  }
  if (const auto found = world::first_of(library)) first["equation.library"] = *found;
  return first;
}

std::string describe_average(const Average& average, double until) {
  if (average.fields.empty()) return "";
  return fmt::format("{} from {} to {}", join(average.fields), average.from,
                     std::min(average.to, until));
}

std::string describe_extremes(const Extremes& extremes, double until) {
  Names parts = extremes.fields;
  for (const Arrival& arrival : extremes.arrivals) {
    parts.push_back(fmt::format("{} {} {}", arrival.field, arrival.is_downward ? "below" : "above",
                                arrival.threshold));
  }
  std::ranges::sort(parts);
  return fmt::format("{} from {} to {}", join(parts), extremes.from, std::min(extremes.to, until)) +
         (extremes.dry_depth ? fmt::format(", dry up to {}", *extremes.dry_depth) : "");
}

ProblemFacts facts_of(const Problem& problem, const Clock& clock, const FirstValues& first) {
  ProblemFacts facts;
  add_fields(facts, "initial", problem.initial, problem.model.variables, 0, first);
  add_fields(facts, "material", problem.material, problem.material_names, clock.time, first);
  add_fields(facts, "source", problem.source, problem.model.variables, clock.time, first);
  add_fields(facts, "output.fields", problem.output_fields, problem.output_field_names, clock.time,
             first);
  add_events_and_sides(facts, problem, clock);

  facts["scheme"].text = problem.scheme.describe();
  facts["scheme.cfl"].text = shortest_text(problem.scheme.cfl);
  facts["time.dt"].text = problem.time.fixed_step ? shortest_text(*problem.time.fixed_step) : "";
  facts["time.end"].text = shortest_text(problem.time.end);
  facts["the times of frames"].text =
      "#" + digest(fmt::format("{}", fmt::join(problem.frame_times, " ")));
  facts["average"].text = describe_average(problem.average, HUGE_VAL);
  const Extremes& extremes = problem.extremes;
  if (extremes.is_asked()) facts["extremes"].text = describe_extremes(extremes, HUGE_VAL);
  if (clock.time > extremes.from) {
    add_fields(facts, "extremes", extremes.formulas, extremes.defined,
               std::min(extremes.to, clock.time), first);
  }
  if (first.contains("equation.library"))
    facts["equation.library"].text = first.at("equation.library");
  for (auto& [key, fact] : facts) {
    if (key != "event") fact.text = short_form(fact.text);
  }
  return facts;
}

std::string facts_as_text(const ProblemFacts& facts) {
  Json object;
  for (const auto& [key, fact] : facts)
    object[key] =
        Names{fact.is_past ? "past" : "", fact.text, fact.data_so_far, fact.data, fact.values};
  return to_line(object);
}

ProblemFacts facts_in(const std::string& text) {
  ProblemFacts facts;
  for (const auto& [key, parts] : Json::parse(text).get<std::map<std::string, Names>>())
    facts[key] = {parts.at(0) == "past", parts.at(1), parts.at(2), parts.at(3), parts.at(4)};
  return facts;
}

Names changes_between(const ProblemFacts& then, const ProblemFacts& now, const Problem& problem,
                      double time) {
  Names changes;
  for (const auto& [key, old] : then) {
    const ProblemFact fresh = now.contains(key) ? now.at(key) : ProblemFact();
    if (!old.values.empty() && old.values == fresh.values) continue;  // only the wording differs
    if (old.text == fresh.text ? old.data_so_far != fresh.data_so_far : old.is_past)
      refuse_change(key, old, fresh, problem, time);
    if (old.text != fresh.text) {
      changes.push_back(fmt::format("{}: {}", key, difference(old.text, fresh.text)));
    } else if (old.data != fresh.data) {
      changes.push_back(key + ": the later part of its time series changed");
    }
  }
  if (!then.contains("extremes") && now.contains("extremes"))
    changes.push_back("extremes: " + difference("", now.at("extremes").text));
  return changes;
}

}  // namespace sharpwave
