#include "clawpack/routine_trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "base/notice.hpp"
#include "base/world.hpp"
#include "clawpack/globals_trial.hpp"
#include "clawpack/identities.hpp"
#include "problem/field_names.hpp"

namespace sharpwave {
namespace {

CellPair with_jump_in_material(CellPair pair) {
  for (double& value : pair.right.aux) value = value == 0 ? 0.01 : 1.01 * value;
  return pair;
}

/// A run cuts the grid into rows as it likes, so an answer must depend on its two states alone.
bool depends_on_place(Trial& trial, const CellPair& pair) {
  const Answer early = trial.solve(pair, 2, 7);
  const Answer late = trial.solve(pair, 9, 11);
  const Answer shuffled = trial.solve(pair, 2, 7, true);
  // With its integers in another order, a routine may solve the first problem and no more.
  const Answer first = trial.solve(pair, 1, 7);
  if (early.is_blank() && first.differs_from(early)) return true;
  return early.differs_from(late) || (!shuffled.changes_states && early.differs_from(shuffled));
}

/// On a made-up state, only the failures that no state could excuse.
std::optional<Failure> first_failure(Trial& trial, const std::vector<CellPair>& pairs) {
  for (const CellPair& pair : pairs) {
    const auto failure = trial.solve(pair).failure;
    if (failure && (pair.is_real || failure->kind == Failure::Kind::overrun ||
                    failure->kind == Failure::Kind::unset)) {
      return failure;
    }
  }
  return std::nullopt;
}

/// The roughest problems come last, since the routine may not survive them.
std::optional<Failure> try_all(Trial& trial, const TrialProblems& problems,
                               Identities& identities) {
  if (auto failure = first_failure(trial, problems.real)) return failure;
  if (auto failure = trial.solve(problems.real[0], 2, problems.longest_row).failure) {
    if (failure->kind == Failure::Kind::stop) failure->kind = Failure::Kind::long_row;
    failure->text += fmt::format(", on a row of {} states", problems.longest_row);
    return failure;
  }
  for (const auto& loop : problems.loops) {
    if (auto failure = first_failure(trial, {loop[0]})) return failure;
    if (depends_on_place(trial, loop[0]) ||
        depends_on_place(trial, with_jump_in_material(loop[0]))) {
      return Failure{Failure::Kind::erratic,
                     "answers one Riemann problem differently in different rows"};
    }
  }
  identities = measure_identities(trial, problems);
  return first_failure(trial, problems.rough);
}

struct Findings {
  std::optional<Failure> failure;
  Identities identities;

  bool works() const { return !failure && identities.transport > 0; }
};

Findings examine(const Routine& routine, const TrialProblems& problems) {
  // The child sends the identities, and then any failure: a letter for its kind, and its text.
  const auto bytes = in_child([&] {
    Trial trial(routine);
    Identities identities;
    const auto failure = try_all(trial, problems, identities);
    return std::string(reinterpret_cast<const char*>(&identities), sizeof identities) +
           (failure ? static_cast<char>(failure->kind) + failure->text : "");
  });
  if (!bytes)
    return {Failure{Failure::Kind::crash, "wrecks or stalls the process that calls it"}, {}};
  Findings findings;
  std::memcpy(&findings.identities, bytes->data(), sizeof(Identities));
  if (const std::string rest = bytes->substr(sizeof(Identities)); !rest.empty())
    findings.failure = {static_cast<Failure::Kind>(rest[0]), rest.substr(1)};
  return findings;
}

/// A routine that reads a material of the left state only, and one that is not there, finds the
/// right state's in its place, and never reaches the guard. Given room, it goes on reading there.
bool reads_next_cells_material(const Routine& routine, const TrialProblems& problems) {
  Routine roomy = routine;
  roomy.sizes.materials *= 2;
  const auto twice = [](CellPair pair, const std::vector<double>& beyond_left) {
    pair.left.aux.insert(pair.left.aux.end(), beyond_left.begin(), beyond_left.end());
    return pair;
  };
  const auto verdict = in_child([&] {
    Trial as_given(routine);
    Trial with_room(roomy);
    for (const auto& loop : problems.loops) {
      const CellPair pair = with_jump_in_material(loop[0]);
      const Answer given = as_given.solve(pair);
      const Answer alike = with_room.solve(twice(pair, pair.right.aux));
      const Answer unlike = with_room.solve(twice(pair, pair.left.aux));
      if (given.is_finite() && alike.numbers == given.numbers && unlike.differs_from(given))
        return "yes";
    }
    return "no";
  });
  return verdict == "yes";
}

struct SizeKey {
  const char* key;
  int RowSizes::*count;
  int least;
};
constexpr SizeKey material_key{"material", &RowSizes::materials, 0};
constexpr SizeKey waves_key{"waves", &RowSizes::waves, 1};
constexpr SizeKey variables_key{"variables", &RowSizes::variables, 1};

/// Finds the cause of a misfit by trying what else the file might have said.
class RoutineTrial {
 public:
  RoutineTrial(const Routine& routine, const Setting& keys, TrialProblems problems)
      : routine_(routine), keys_(keys), problems_(std::move(problems)) {}

  void run(const Problem& problem) const {
    tell_of_unchecked_types();
    const Findings found = examine(routine_, problems_);
    // A wrong constant may be why the routine stops or crashes.
    using Kind = Failure::Kind;
    if (!found.failure || found.failure->kind == Kind::stop || found.failure->kind == Kind::crash)
      try_globals(routine_, problems_, keys_["library"].origin);
    if (found.failure) explain(*found.failure);
    if (!found.works()) return try_other_interfaces();  // else nothing moves in this state
    if (routine_.sizes.materials > 0 && reads_next_cells_material(routine_, problems_))
      keys_["material"].refuse("is too short: the routine reads more entries of aux than this");
    check_waves(found.identities);
    check_last_variable(found.identities, problem);
    check_wave_type(found.identities, problem.scheme);
  }

 private:
  int given(const SizeKey& size) const { return routine_.sizes.*size.count; }

  void tell_of_unchecked_types() const {
    const auto& all = *routine_.constants;
    if (routine_.library->arguments_of(routine_.name) &&
        std::ranges::all_of(all, std::mem_fn(&Constants::is_checked))) {
      return;
    }
    const std::string missing = missing_libdw();
    const std::string text = "the types of its constants cannot be checked without ";
    tell("library", missing.empty()
                        ? text + "debugging information; compile it with -g"
                        : "its private variables cannot be seen, and " + text + missing);
  }

  std::optional<Findings> examine_with(const SizeKey& size, int count) const {
    if (count < size.least || count > max_fields) return std::nullopt;
    Routine other = routine_;
    other.sizes.*size.count = count;
    return examine(other, problems_);
  }

  void try_other_interfaces() const {
    const Interface own = routine_.interface;
    for (const Interface interface : {Interface{1, false}, {2, false}, {1, true}, {2, true}}) {
      Routine other = routine_;
      other.interface = interface;
      if (interface.name() == own.name() || !examine(other, problems_).works()) continue;
      keys_["routine"].refuse(describe_other_interface(interface, own));
    }
  }

  void try_other_sizes(const Failure& failure) const {
    for (int distance = 1; distance < max_fields; ++distance) {
      for (const SizeKey& size : {material_key, waves_key, variables_key}) {
        for (const int count : {given(size) + distance, given(size) - distance}) {
          const auto found = examine_with(size, count);
          if (!found || !found->works()) continue;
          keys_[size.key].refuse(
              fmt::format("gives too {}: the routine works with {}, but with {} it {}",
                          count > given(size) ? "few" : "many", count, given(size), failure.text));
        }
      }
    }
  }

  [[noreturn]] void explain(const Failure& failure) const {
    const Setting library = keys_["library"];
    if (failure.kind == Failure::Kind::unset) library.refuse("the routine " + failure.text);
    if (failure.kind == Failure::Kind::endless)
      library.refuse("on the initial state, the routine " + failure.text);
    if (failure.kind == Failure::Kind::long_row)
      library.refuse("the routine " + failure.text + "; give its work arrays room for that many");
    try_other_interfaces();
    try_other_sizes(failure);
    if (failure.kind == Failure::Kind::stop)
      throw NumericalError("on the initial state, the Fortran routine " + failure.text);
    library.refuse(fmt::format(
        "the routine {}. Check that equation.variables, equation.material and equation.waves are "
        "as many as it expects, and that it has the {} arguments of Clawpack 5's {}, with arrays "
        "of double precision",
        failure.text, routine_.interface.arguments(), routine_.interface.name()));
  }

  /// A routine that loops over `waves` stays within its arrays with any number of them.
  void check_waves(const Identities& own) const {
    const int waves = given(waves_key);
    const bool looks_whole =
        own.conserves == 1 && (own.f_waves_make_change == 1 ||
                               (own.waves_make_jump == 1 && own.q_waves_make_change == 1));
    for (int count = waves - 3; count <= waves + 5 && !looks_whole; ++count) {
      const auto other = count == waves ? std::nullopt : examine_with(waves_key, count);
      if (!other || !other->works() || !other->identities.improve_on(own) ||
          other->identities.transport == own.transport) {
        continue;
      }
      keys_["waves"].refuse(
          fmt::format("gives too {}: the routine's waves add up to the jump in q or in the flux "
                      "with {}, but not with {}",
                      count > waves ? "few" : "many", count, waves));
    }
    if (own.last_wave_is_zero)
      tell("waves", fmt::format("the routine leaves wave {} empty", waves));
  }

  void check_last_variable(const Identities& own, const Problem& problem) const {
    const int last = given(variables_key) - 1;
    const auto is_its_source = [&](const FieldSource& source) { return source.component == last; };
    if (!own.last_variable_is_still || std::ranges::any_of(problem.source, is_its_source)) {
      return;
    }
    const auto fewer = examine_with(variables_key, last);
    if (!fewer || !fewer->works() || fewer->identities.transport != own.transport) return;
    keys_["variables"].refuse(fmt::format(
        "gives too many: the routine neither uses nor changes '{}', and it has no source",
        problem.model.variables[last]));
  }

  void check_wave_type(const Identities& own, const Scheme& scheme) const {
    if (!(routine_.has_f_waves ? own.show_q_waves() : own.show_f_waves())) return;
    const std::string text =
        routine_.has_f_waves
            ? "the routine's waves split the jump in q, not in the flux; write wave_type = \"q\""
            : "the routine's waves add up to amdq + apdq, so they are f-waves; write wave_type = "
              "\"f\"";
    if (scheme.is_classic() || scheme.reconstruction == Reconstruction::wave)
      keys_["wave_type"].refuse(text);
    tell("wave_type", text);  // this scheme makes no use of the waves
  }

  void tell(const char* key, const std::string& text) const {
    if (world::is_root()) notice(keys_[key].origin.describe() + ": " + text);
  }

  const Routine& routine_;
  const Setting& keys_;
  TrialProblems problems_;
};

}  // namespace

void try_routine(const Routine& routine, const Setting& keys, const Problem& problem,
                 const HostField& material, const HostField& q) {
  RoutineTrial(routine, keys, choose_trial_problems(material, routine.sizes.materials, q))
      .run(problem);
}

}  // namespace sharpwave
