// What a snapshot remembers of its problem, so that a restart can tell what has changed.
#pragma once

#include <map>
#include <string>

#include "solver/solver.hpp"

namespace sharpwave {

/// One part of a problem. Files hold these, so how they are made may never change.
struct ProblemFact {
  bool is_past = false;       // whether it has had its effect, so that it can no longer change
  std::string text{};         // what the problem file says, or a digest of that
  std::string data_so_far{};  // checksums of the data files that it has used,
  std::string data{};         // and of all that it will
  std::string values{};       // the checksum of the field that it made at t = 0
};

using ProblemFacts = std::map<std::string, ProblemFact>;

/// The checksums of the initial state, the material and a Fortran library, by key.
using FirstValues = std::map<std::string, std::string>;
/// Of a solver that has taken no step.
FirstValues first_values(Solver& solver);

ProblemFacts facts_of(const Problem& problem, const Clock& clock, const FirstValues& first);
std::string facts_as_text(const ProblemFacts& facts);
ProblemFacts facts_in(const std::string& text);

/// Refuses a change to the past, and gives a sentence for each that applies from here on.
Names changes_between(const ProblemFacts& then, const ProblemFacts& now, const Problem& problem,
                      double time);

/// What [average] and [extremes] have been asked for, up to a time.
std::string describe_average(const Average& average, double until);
std::string describe_extremes(const Extremes& extremes, double until);

}  // namespace sharpwave
