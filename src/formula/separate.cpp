#include "formula/separate.hpp"

#include <map>
#include <set>

#include "formula/formula.hpp"

namespace sharpwave {
namespace {

using Sum = std::vector<Product>;

/// What a term depends on.
enum Kind : unsigned { of_place = 1, of_data = 2, of_time = 4, of_cell = 8 };

class Kinds {
 public:
  explicit Kinds(Graph& graph) : graph_(graph) {}

  unsigned operator()(Term term) {
    while (std::ssize(kinds_) <= term.id) {
      const Node& node = graph_[{&graph_, static_cast<int>(kinds_.size())}];
      unsigned kind = 0;
      for (const int operand : node.operands) kind |= operand < 0 ? 0 : kinds_[operand];
      if (node.op == Op::cell_data) kind = of_data;
      if (node.op == Op::input)
        kind = node.index < time_input ? of_place : (node.index == time_input ? of_time : of_cell);
      kinds_.push_back(kind);
    }
    return kinds_[term.id];
  }

 private:
  Graph& graph_;
  std::vector<unsigned> kinds_;
};

class Separator {
 public:
  Separator(Graph& graph, const Region& region) : graph_(graph), region_(region), kind_of_(graph) {}

  /// Only sums and choices are opened here, so a term without position keeps its form.
  Sum of_formula(Term term) {
    if ((kind_of_(term) & (of_place | of_data)) == 0) return {whole(term, &Product::rest)};
    const Node node = graph_[term];
    if (node.op != Op::add || kind_of_(term) == of_place) return of(term);
    if (known_sums_.count(term.id) == 0)
      known_sums_[term.id] =
          joined(of_formula(operand(node, 0)), of_formula(operand(node, 1)), term);
    return known_sums_[term.id];
  }

 private:
  using Factor = Term Product::*;
  static constexpr std::array<Factor, 5> factors{&Product::scale, &Product::place, &Product::data,
                                                 &Product::signal, &Product::rest};

  Term operand(const Node& node, int n) { return {&graph_, node.operands[n]}; }
  Term one() { return graph_.number(1); }
  Peak peak(Term term) { return peak_of(graph_.extract({term}), region_); }

  Product whole(Term term, Factor factor) {
    Product product{one(), one(), one(), one(), one()};
    product.*factor = term;
    return product;
  }

  /// The factor that takes a term of one kind.
  Factor factor_for(Term term) {
    const unsigned kind = kind_of_(term);
    if (kind == 0) return &Product::scale;
    if (kind == of_data) return &Product::data;
    if (kind == of_time) return &Product::signal;
    return kind == of_place && !peak(term).has_pole ? &Product::place : &Product::rest;
  }

  Sum of(Term term) {
    if (known_.count(term.id) == 0) known_[term.id] = opened(term);
    return known_[term.id];
  }

  Sum opened(Term term) {
    if (term.is(0)) return {};
    const unsigned kind = kind_of_(term);
    const Node node = graph_[term];
    const Term a = operand(node, 0);
    const Term b = operand(node, 1);
    // Sources that are added may each act in a small place.
    if (kind == of_place && node.op == Op::add) return joined(of(a), of(b), term);
    const Factor factor = factor_for(term);
    if (factor != &Product::rest || kind == of_cell) return {whole(term, factor)};

    const Sum minus{whole(graph_.number(-1), &Product::scale)};
    switch (node.op) {
      case Op::add:
        return joined(of(a), of(b), term);
      case Op::subtract:
        return joined(of(a), times(minus, of(b), -b), term);
      case Op::negate:
        return times(minus, of(a), term);
      case Op::multiply:
        return times(of(a), of(b), term);
      case Op::divide:
        return times(of(a), reciprocal(b), term);
      case Op::choose:
        return kind == of_place ? Sum{whole(term, factor)} : chosen(a, b, operand(node, 2), term);
      case Op::both:
      case Op::either:
        return chosen(term, one(), graph_.number(0), term);
      default:
        break;
    }
    const bool is_exp = node.op == Op::function && functions[node.index].name == "exp";
    return {is_exp ? exponential_of(a, term) : whole(term, factor)};
  }

  /// These give `term` as one factor if it would take too many.
  Sum joined(Sum first, const Sum& second, Term term) {
    if (first.size() + second.size() > 4096) return {whole(term, &Product::rest)};
    first.insert(first.end(), second.begin(), second.end());
    return first;
  }
  Sum times(const Sum& first, const Sum& second, Term term) {
    if (first.size() > 1 && second.size() > 1 && first.size() * second.size() > 256)
      return {whole(term, &Product::rest)};
    Sum result;
    for (const Product& a : first) {
      for (const Product& b : second) {
        Product& product = result.emplace_back();
        for (const Factor factor : factors) product.*factor = a.*factor * b.*factor;
      }
    }
    return result;
  }

  Sum reciprocal(Term term) {
    const Node node = graph_[term];
    const Term inverse = 1.0 / term;
    const Factor factor = factor_for(inverse);
    if (factor != &Product::rest || node.op != Op::multiply) return {whole(inverse, factor)};
    return times(reciprocal(operand(node, 0)), reciprocal(operand(node, 1)), inverse);
  }

  /// Each branch's terms take the condition into the factor of its kind.
  Sum chosen(Term condition, Term yes, Term no, Term term) {
    const Node node = graph_[condition];
    const unsigned kind = kind_of_(condition);
    const Factor factor = kind == 0 ? &Product::signal : factor_for(condition);
    if (factor == &Product::rest && kind != of_cell) {
      const Term a = operand(node, 0);
      const Term b = operand(node, 1);
      if (node.op == Op::both) return chosen(a, choose(b, yes, no), no, term);
      if (node.op == Op::either) return chosen(a, yes, choose(b, yes, no), term);
      if ((kind & (of_place | of_data)) != 0) return {whole(term, &Product::rest)};
    }
    Sum first = of(yes);
    Sum second = of(no);
    const Term zero = graph_.number(0);
    for (Product& product : first) product.*factor = choose(condition, product.*factor, zero);
    for (Product& product : second) product.*factor = choose(condition, zero, product.*factor);
    return joined(first, second, term);
  }

  /// exp(f(x) + g(t)) is a product, unless a factor might overflow.
  Product exponential_of(Term exponent, Term term) {
    Term in_space = graph_.number(0);
    Term in_time = in_space;
    for (const Product& part : of(exponent)) {
      if (!part.data.is(1) || !part.rest.is(1) || (!part.place.is(1) && !part.signal.is(1)))
        return whole(term, &Product::rest);
      Term& sum = part.place.is(1) ? in_time : in_space;
      sum = sum + part.scale * part.place * part.signal;
    }
    if (peak(in_space).highest > 10 || peak(in_time).highest > 10)
      return whole(term, &Product::rest);
    Product product = whole(call("exp", in_space), &Product::place);
    product.signal = call("exp", in_time);
    return product;
  }

  Graph& graph_;
  Region region_;
  Kinds kind_of_;
  std::map<int, Sum> known_, known_sums_;
};

}  // namespace

std::vector<Product> separate(Term formula, const Region& region) {
  return Separator(*formula.graph, region).of_formula(formula);
}

Terms parts_of_position(Term term) {
  Graph& graph = *term.graph;
  Kinds kind_of(graph);
  Terms parts;
  for (std::set<int> pending{term.id}; !pending.empty();) {
    const Term next{&graph, pending.extract(std::prev(pending.end())).value()};
    if ((kind_of(next) & of_place) == 0) continue;
    if ((kind_of(next) & (of_cell | of_data)) == 0) {
      parts.push_back(next);
      continue;
    }
    for (const int operand : graph[next].operands) {
      if (operand >= 0) pending.insert(operand);
    }
  }
  return parts;
}

}  // namespace sharpwave
