// [source], split into what is integrated once and what each stage evaluates.
//
// The source of a variable is Σ c(x, t) g(q) + r(q, x, t). Each coefficient c is a sum of terms
// a(x) s(t). The cell means of each a are found at set-up, and kept only where they do not vanish.
#pragma once

#include "problem/problem.hpp"

namespace sharpwave {

struct SourceForm {
  struct Coefficient {
    int variable;
    bool has_slopes;     // as its g is not 1
    Expression of_cell;  // g
  };
  struct Term {
    int coefficient, signal;
    Expression place, data;  // whose product is a; the second is constant in each cell
    Sampling sampling;
    Origin origin;
  };

  std::vector<Coefficient> coefficients;
  std::vector<Term> terms;
  Expression signals;
  /// For each variable that has a source, all of it but the coefficients whose g is 1. The
  /// coefficients are further inputs, after the variables.
  FieldSources formulas;
  bool acts_everywhere = false;  // as some r is not 0
};

/// Refuses a source that is too narrow for the grid and cannot be split. All ranks call this.
SourceForm source_form(const Problem& problem, const Box& block);

}  // namespace sharpwave
