#include "formula/parse.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace sharpwave {
namespace {

std::unique_ptr<mu::Parser> make_parser() {
  using Unary = double (*)(double);
  auto parser = std::make_unique<mu::Parser>();
  parser->ClearConst();  // its own _pi has too few digits
  parser->DefineConst("pi", M_PI);
  parser->DefineFun("floor", Unary([](double a) { return std::floor(a); }));
  parser->DefineFun("ceil", Unary([](double a) { return std::ceil(a); }));
  parser->DefineFun("erf", Unary([](double a) { return std::erf(a); }));
  parser->DefineFun("expm1", Unary([](double a) { return std::expm1(a); }));
  parser->DefineFun(
      "mod", +[](double a, double b) { return a - b * std::floor(a / b); });
  // A problem may define `pow` or `if` itself, so in_parsers_words gives these other names.
  parser->DefineFun(
      "__pow", +[](double a, double b) { return std::pow(a, b); });
  parser->DefineFun(
      "__if", +[](double test, double yes, double no) { return test != 0 ? yes : no; });
  // muParser's optimiser regroups sums and products, which moves the edges of x / 3 < 1.
  parser->EnableOptimizer(false);
  return parser;
}

/// Turns `and`, `or`, `pow`, `if` and functions in any letter case into what the parser knows.
/// Their places tell them from definitions of the same names.
std::string in_parsers_words(const std::string& text) {
  static const auto parser = make_parser();
  const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  std::string result;
  bool follows_operand = false;
  for (std::size_t i = 0; i < text.size();) {
    const auto end = std::find_if_not(text.begin() + i, text.end(), is_part) - text.begin();
    std::string word = text.substr(i, std::max<std::size_t>(end - i, 1));
    i += word.size();
    const std::string lower = lower_case(word);
    if (follows_operand && (lower == "and" || lower == "or")) {
      word = lower == "and" ? "&&" : "||";
    } else if (text[i] == '(' && (lower == "pow" || lower == "if")) {
      word = "__" + lower;
    } else if (text[i] == '(' && parser->GetFunDef().count(lower) != 0) {
      word = lower;
    }
    if (word != " ") follows_operand = is_part(word[0]) || word == ")" || word == ".";
    result += word;
  }
  return result;
}

/// Refuses what the parser would accept, but with a meaning that the writer cannot have intended.
void refuse_traps(const std::string& written, const Origin& origin) {
  if (const std::string lookalike = name_lookalike(written); !lookalike.empty())
    origin.refuse(fmt::format("\"{}\": {}", written, lookalike));
  const std::string text = in_parsers_words(written);
  struct Level {
    bool takes_list;
    bool has_compared;
  };
  std::vector<Level> levels{{false, false}};
  const auto ends_with = [&](std::size_t end, std::string_view word) {
    return end >= word.size() && text.compare(end - word.size(), word.size(), word) == 0;
  };
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const char next = text[i + 1];
    if (c == '(') {
      const Names lists{"min", "max", "sum", "avg", "mod", "atan2", "__pow", "__if"};
      const auto is_called = [&](const std::string& name) { return ends_with(i, name); };
      levels.push_back({std::any_of(lists.begin(), lists.end(), is_called), false});
    } else if (c == ')' && levels.size() > 1) {
      levels.pop_back();
    } else if (c == ',' && !levels.back().takes_list) {
      origin.refuse(fmt::format("\"{}\" has a stray comma; if it is a decimal comma, write a point",
                                written));
    } else if (c == '*' && next == '*') {
      origin.refuse(fmt::format("\"{}\": write powers with ^, not **", written));
    } else if (c == '<' || c == '>' || ((c == '=' || c == '!') && next == '=')) {
      if (std::exchange(levels.back().has_compared, true)) {
        origin.refuse(
            fmt::format("\"{}\": comparisons do not chain; write a < x && x < b", written));
      }
      if (next == '=') ++i;
    } else if (c == '=') {
      origin.refuse(fmt::format("\"{}\": compare with ==, not =", written));
    } else if (std::string_view("&|?:,").find(c) != std::string_view::npos) {
      levels.back().has_compared = false;
    }
  }
}

Term choose_by(Term test, Term yes, Term no) {
  Graph& graph = *test.graph;
  const bool is_test = is_condition(graph[test].op);
  return choose(is_test ? test : graph.operation(Op::not_equal, test, graph.number(0)), yes, no);
}

/// The functions that are not among `functions` are written in terms of those that are.
Term function_call(const std::string& name, const Terms& arguments) {
  const Term a = arguments[0];
  Graph& graph = *a.graph;
  const auto fold = [&](Term (*step)(Term, Term)) {
    return std::accumulate(arguments.begin() + 1, arguments.end(), a, step);
  };
  if (function_index(name) >= 0) return call(name, a);
  if (name == "ln") return call("log", a);
  if (name == "log2") return call("log", a) / graph.number(M_LN2);
  if (name == "abs") return magnitude(a);
  if (name == "sign") return (graph.number(0) < a) - (a < 0.0);
  if (name == "ceil") return -call("floor", -a);
  if (name == "rint") return call("floor", a + 0.5);
  if (name == "asinh") return call("log", a + call("sqrt", a * a + 1));
  if (name == "acosh") return call("log", a + call("sqrt", a * a + -1.0));
  if (name == "atanh") return 0.5 * call("log", (a + 1) / (1.0 - a));
  if (name == "atan2") return graph.operation(Op::atan2, a, arguments[1]);
  if (name == "__pow") return power(a, arguments[1]);
  if (name == "__if") return choose_by(a, arguments[1], arguments[2]);
  if (name == "mod") return a - arguments[1] * call("floor", a / arguments[1]);
  if (name == "min") return fold(smaller);
  if (name == "max") return fold(larger);
  if (name == "sum") return fold(operator+);
  if (name == "avg") return fold(operator+) / graph.number(static_cast<double>(arguments.size()));
  throw mu::ParserError("the function " + name + " is not supported");
}

Term binary_operation(mu::ECmdCode code, Term a, Term b) {
  static const std::map<mu::ECmdCode, Op> operations{
      {mu::cmADD, Op::add},       {mu::cmSUB, Op::subtract},  {mu::cmMUL, Op::multiply},
      {mu::cmDIV, Op::divide},    {mu::cmLT, Op::less},       {mu::cmLE, Op::less_equal},
      {mu::cmGT, Op::less},       {mu::cmGE, Op::less_equal}, {mu::cmEQ, Op::equal},
      {mu::cmNEQ, Op::not_equal}, {mu::cmLAND, Op::both},     {mu::cmLOR, Op::either}};
  if (code == mu::cmPOW) return power(a, b);
  if (code == mu::cmGT || code == mu::cmGE) std::swap(a, b);
  if (operations.count(code) == 0) throw mu::ParserError("an operator is not supported");
  return a.graph->operation(operations.at(code), a, b);
}

Term function_token(const mu::Parser& parser, const mu::SToken& token, const Terms& arguments) {
  for (const auto& [name, callback] : parser.GetFunDef()) {
    if (callback.GetAddr() == reinterpret_cast<void*>(token.Fun.cb._pRawFun))
      return function_call(name, arguments);
  }
  // Only a sign has no name.
  return token.Fun.cb.call_fun<1>(1.0) < 0 ? -arguments[0] : arguments[0];
}

/// Follows the parser's tokens, which are in reverse Polish notation, with terms for numbers.
Term follow(const mu::Parser& parser, Graph& graph,
            const std::map<const double*, Term>& variables) {
  Terms stack;
  const auto pop = [&](int count) {
    if (count < 1 || count > static_cast<int>(stack.size()))
      throw mu::ParserError("an operand is missing");
    const Terms top(stack.end() - count, stack.end());
    stack.resize(stack.size() - count);
    return top;
  };
  for (const mu::SToken* token = parser.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token) {
    if (token->Cmd == mu::cmVAL) {
      stack.push_back(graph.number(token->Val.data2));
    } else if (token->Cmd == mu::cmVAR) {
      stack.push_back(variables.at(token->Val.ptr));
    } else if (token->Cmd == mu::cmFUNC) {
      stack.push_back(function_token(parser, *token, pop(std::abs(token->Fun.argc))));
    } else if (token->Cmd == mu::cmENDIF) {
      const Terms parts = pop(3);
      stack.push_back(choose_by(parts[0], parts[1], parts[2]));
    } else if (token->Cmd != mu::cmIF && token->Cmd != mu::cmELSE) {
      const Terms sides = pop(2);
      stack.push_back(binary_operation(token->Cmd, sides[0], sides[1]));
    }
  }
  return pop(1)[0];
}

}  // namespace

bool is_built_in(const std::string& name) {
  static const auto parser = make_parser();
  return index_of({"x", "y", "z", "t", "pi"}, name) >= 0 || parser->GetFunDef().count(name) != 0 ||
         name.rfind("__", 0) == 0;
}

Names names_in(const std::string& text, const Origin& origin) {
  refuse_traps(text, origin);
  const auto parser = make_parser();
  try {
    parser->SetExpr(in_parsers_words(text));
    Names names;
    for (const auto& variable : parser->GetUsedVar()) names.push_back(variable.first);
    return names;
  } catch (const mu::ParserError& error) {
    Names known;
    for (const auto& function : parser->GetFunDef())
      known.push_back(function.first.substr(function.first.find_first_not_of('_')));
    const bool at_call = error.GetCode() == mu::ecUNEXPECTED_PARENS && error.GetToken() == "(";
    origin.refuse(
        fmt::format("bad formula \"{}\": {}{}", text, error.GetMsg(),
                    at_call ? "; a * is missing, or the function is none of: " + join(known) : ""));
  }
}

Term parse(const std::string& text, const Origin& origin, Graph& graph,
           const std::map<std::string, Term>& values) {
  const auto parser = make_parser();
  std::vector<double> places(values.size());
  std::map<const double*, Term> variables;
  try {
    for (const auto& [name, term] : values) {
      double* place = &places[variables.size()];
      parser->DefineVar(name, place);
      variables[place] = term;
    }
    parser->SetExpr(in_parsers_words(text));
    parser->Eval();  // which makes the tokens
    return follow(*parser, graph, variables);
  } catch (const mu::ParserError& error) {
    origin.refuse(fmt::format("bad formula \"{}\": {}", text, error.GetMsg()));
  }
}

}  // namespace sharpwave
