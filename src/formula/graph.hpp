// Building expressions. A graph holds each operation once, however often it is asked for.
#pragma once

#include <cstdint>
#include <map>
#include <string_view>
#include <tuple>

#include "formula/expression.hpp"

namespace sharpwave {

class Graph;

/// A node of a graph, with the arithmetic of a number.
struct Term {
  Graph* graph = nullptr;
  int id = -1;

  /// Whether it is this very number.
  bool is(double number) const;
};

using Terms = std::vector<Term>;

class Graph {
 public:
  Graph() = default;
  Graph(const Graph&) = delete;  // its terms point to it
  Graph& operator=(const Graph&) = delete;

  const Node& operator[](Term term) const { return nodes_[term.id]; }

  Term number(double value) { return add({Op::number, {-1, -1, -1}, 0, value}); }
  Term parameter(double value) { return add({Op::parameter, {-1, -1, -1}, 0, value}); }
  Term input(int index) { return add({Op::input, {-1, -1, -1}, index}); }
  Terms inputs(int count);
  Term operation(Op op, Term a, Term b = {}, Term c = {}) { return add({op, {a.id, b.id, c.id}}); }

  /// An operation on numbers alone is carried out at once.
  Term add(const Node& node);

  /// An expression's outputs, with these terms for its inputs.
  Terms insert(const Expression& expression, const Terms& inputs);
  /// The same, but all of its nodes.
  Terms insert_nodes(const Expression& expression, const Terms& inputs);

  /// A term, with other terms in place of those that have these ids.
  Term replace(Term term, std::map<int, Term> replacements);

  /// These terms, and only the nodes that they need.
  Expression extract(const Terms& outputs) const;

 private:
  using Key =
      std::tuple<Op, std::array<int, 3>, int, std::uint64_t, const void*, const void*, const void*>;
  std::vector<Node> nodes_;
  std::map<Key, int> ids_;
};

// These drop zeros and ones, which keeps derivatives small.
Term operator+(Term a, Term b);
Term operator-(Term a, Term b);
Term operator*(Term a, Term b);
Term operator/(Term a, Term b);
Term operator-(Term a);
inline Term operator+(Term a, double b) { return a + a.graph->number(b); }
inline Term operator-(double a, Term b) { return b.graph->number(a) - b; }
inline Term operator*(double a, Term b) { return b.graph->number(a) * b; }
inline Term operator/(double a, Term b) { return b.graph->number(a) / b; }
inline Term operator<(Term a, Term b) { return a.graph->operation(Op::less, a, b); }
inline Term operator<(Term a, double b) { return a < a.graph->number(b); }

Term choose(Term condition, Term yes, Term no);
Term smaller(Term a, Term b);
Term larger(Term a, Term b);
Term magnitude(Term a);
/// `value` if it is finite, and else `otherwise`.
Term finite_or(Term value, Term otherwise);
Term positive_or_nan(Term value);
/// Small whole exponents become products.
Term power(Term base, Term exponent);
/// One of `functions`.
Term call(std::string_view function, Term argument);

/// An expression in two parts. `fixed` depends on none of the varying inputs. `rest` has the
/// original's outputs, and takes those of `fixed` as further inputs.
struct Hoisted {
  Expression fixed, rest;
};

/// The further inputs start at varying.size(). Plain numbers stay where they are.
Hoisted hoist(const Expression& expression, const std::vector<bool>& varying);

}  // namespace sharpwave
