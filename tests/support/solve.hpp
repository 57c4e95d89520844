// Short ways to set up, solve and compare problems.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "base/files.hpp"
#include "equations/catalog.hpp"
#include "input/read_problem.hpp"
#include "solver/solver.hpp"

namespace sharpwave::test {

using Values = std::vector<double>;
using Fields = std::map<std::string, Values>;
using testing::HasSubstr;

/// A path in the source tree.
Path source_path(const std::string& relative);

Problem make_problem(const std::string& text, const Names& overrides = {});
/// One of the files in problems/, named without its extension.
Problem shipped_problem(const std::string& name, const Names& overrides = {});

Names operator+(Names a, const Names& b);

/// "grid.cells=[n]"
std::string cells(int n);
/// "scheme.reconstruction=name"
std::string form(const std::string& name);

Fields state_of(Solver& solver);
/// The state at the end time.
Fields solve(const Problem& problem, const TestSwitches& switches = {});
Fields solve(const std::string& text, const Names& overrides = {});
/// The file's [exact] at the end time.
Fields exact_solution(const Problem& problem);

/// NaN if any difference is.
double max_difference(const Values& a, const Values& b);
double max_difference(const Fields& a, const Fields& b);
double mean_difference(const Values& a, const Values& b);
double smallest(const Values& values);
double largest(const Values& values);
double sum(const Values& values);
Values scaled(Values values, double factor);
Values reversed(Values values);
/// `values` has rows of length nx.
Values transposed(const Values& values, int nx);

/// The mean error of a variable against [exact].
double mean_error(const Problem& problem, const std::string& variable);
/// The order that mean_error shows between n and 2n cells in 1D.
double observed_order(const std::string& text, const Names& overrides, const std::string& variable,
                      int n);

/// The message of the error that `action` throws.
template <class Error, class Action>
std::string message_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

/// The notices that `action` gives, a line for each.
std::string notices_of(const std::function<void()>& action);

/// The message with which a problem is refused, up to its first step.
std::string refusal(const std::string& text, const Names& overrides = {});

}  // namespace sharpwave::test
