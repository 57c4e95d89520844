#include "problem/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "problem/data_file.hpp"

namespace sharpwave {
namespace {

constexpr std::size_t max_definitions = 500;
constexpr std::size_t max_formula_length = 10000;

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
  // muParser's optimiser regroups sums and products, which moves the edges of x / 3 < 1.
  parser->EnableOptimizer(false);
  return parser;
}

std::string text_of(const Setting& setting) {
  if (setting.is_number()) return fmt::format("{}", setting.number());
  if (setting.type != Setting::Type::text) setting.expected("a number or a formula in quotes");
  if (setting.text().size() > max_formula_length) {
    setting.refuse(fmt::format("a formula may have at most {} characters", max_formula_length));
  }
  // Blanks between a function and its bracket would make the parser take it for a variable.
  std::string text;
  for (const char c : trim(setting.text_value)) {
    while (c == '(' && !text.empty() && text.back() == ' ') text.pop_back();
    text += c == '\n' || c == '\t' ? ' ' : c;
  }
  return text;
}

/// Refuses what the parser would accept, but with a meaning that the writer cannot have intended.
void refuse_traps(const Setting& setting, const std::string& text) {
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
      const Names lists{"min", "max", "sum", "avg", "mod", "atan2"};
      const auto is_called = [&](const std::string& name) { return ends_with(i, name); };
      levels.push_back({std::any_of(lists.begin(), lists.end(), is_called), false});
    } else if (c == ')' && levels.size() > 1) {
      levels.pop_back();
    } else if (c == ',' && !levels.back().takes_list) {
      setting.refuse(
          fmt::format("\"{}\" has a stray comma; if it is a decimal comma, write a point", text));
    } else if (c == '*' && next == '*') {
      setting.refuse(fmt::format("\"{}\": write powers with ^, not **", text));
    } else if (c == '<' || c == '>' || ((c == '=' || c == '!') && next == '=')) {
      if (std::exchange(levels.back().has_compared, true)) {
        setting.refuse(fmt::format("\"{}\": comparisons do not chain; write a < x && x < b", text));
      }
      if (next == '=') ++i;
    } else if (c == '=') {
      setting.refuse(fmt::format("\"{}\": compare with ==, not =", text));
    } else if (std::string_view("&|?:,").find(c) != std::string_view::npos) {
      levels.back().has_compared = false;
    }
  }
}

/// The names that a formula uses, apart from functions and pi.
Names names_in(const Setting& setting, const std::string& text) {
  refuse_traps(setting, text);
  const auto parser = make_parser();
  try {
    parser->SetExpr(text);
    Names names;
    for (const auto& variable : parser->GetUsedVar()) names.push_back(variable.first);
    return names;
  } catch (const mu::ParserError& error) {
    Names functions;
    for (const auto& function : parser->GetFunDef()) functions.push_back(function.first);
    const bool at_call = error.GetCode() == mu::ecUNEXPECTED_PARENS && error.GetToken() == "(";
    setting.refuse(fmt::format(
        "bad formula \"{}\": {}{}", text, error.GetMsg(),
        at_call ? "; a * is missing, or the function is none of: " + join(functions) : ""));
  }
}

}  // namespace

bool Formula::has_step(const std::string& name) const {
  return std::any_of(steps.begin(), steps.end(),
                     [&](const Step& step) { return step.name == name; });
}

bool Formula::has_breaks() const {
  const Names signs{"?",     "<",     ">",      "=",    "&",    "|",    "floor(", "ceil(",
                    "rint(", "sign(", "atan2(", "mod(", "abs(", "min(", "max("};
  return std::any_of(steps.begin(), steps.end(), [&](const Step& step) {
    return std::any_of(signs.begin(), signs.end(), [&](const std::string& sign) {
      return step.text.find(sign) != std::string::npos;
    });
  });
}

Definitions::Definitions(const Setting& table) {
  if (table.entries().size() > max_definitions) {
    table.refuse(fmt::format("may hold at most {} definitions", max_definitions));
  }
  const auto parser = make_parser();
  for (const Setting& entry : table.entries()) {
    if (!is_identifier(entry.name) || entry.name.size() > 64) {
      entry.refuse("a name has up to 64 letters, digits and underscores, and no digit first");
    }
    if (index_of({"x", "y", "z", "t", "pi"}, entry.name) >= 0 ||
        parser->GetFunDef().count(entry.name) != 0 || entry.name.rfind("__", 0) == 0) {
      entry.refuse("this name is built in; choose another");
    }
    entries_[entry.name] = entry;
  }
}

void Definitions::add_steps(const Setting& setting, const std::string& name, Formula& formula,
                            Names& pending) const {
  const bool is_series = setting.type == Setting::Type::table;
  if (is_series && index_of(formula.inputs, "t") < 0) {
    setting.refuse(
        fmt::format("is a time series, but {} cannot depend on time", formula.origin.key));
  }
  const std::string text = is_series ? "t" : text_of(setting);
  pending.push_back(name);
  for (const std::string& used : names_in(setting, text)) {
    const int input = index_of(formula.inputs, used);
    if (input >= 0 && has(used)) {
      setting.refuse(
          fmt::format("'{}' is both a definition and a field; rename the definition", used));
    } else if (input >= 0) {
      formula.uses[input] = true;
    } else if (!has(used)) {
      Names known{"pi"};
      std::copy_if(formula.inputs.begin(), formula.inputs.end(), std::back_inserter(known),
                   [](const std::string& candidate) { return !candidate.empty(); });
      for (const auto& entry : entries_) known.push_back(entry.first);
      setting.refuse(fmt::format("'{}' is unknown in {}; {}", used,
                                 name.empty() ? "this formula" : formula.origin.key,
                                 suggest(used, known)));
    } else if (index_of(pending, used) >= 0) {
      setting.refuse(fmt::format("'{}' is defined in terms of itself", used));
    } else if (!formula.has_step(used)) {
      add_steps(at(used), used, formula, pending);
    }
  }
  pending.pop_back();
  formula.steps.push_back(
      {name, text, is_series ? std::make_shared<TimeSeries>(read_data_file(setting, 0)) : nullptr});
}

Formula Definitions::compile(const Setting& setting, const Names& inputs) const {
  Formula formula{setting.origin, inputs, std::vector<bool>(inputs.size()), {}};
  Names pending;
  add_steps(setting, "", formula, pending);
  return formula;
}

double Definitions::constant(const Setting& setting) const {
  if (setting.type != Setting::Type::text) return setting.number();
  char* end = nullptr;
  std::strtod(setting.text_value.c_str(), &end);
  if (*end == '\0') setting.expected("a number without quotes");
  const double value = Evaluator(compile(setting, {}))();
  if (!std::isfinite(value)) setting.refuse(fmt::format("the formula gives {}", value));
  return value;
}

void Definitions::check_all(Names inputs) const {
  for (std::string& input : inputs) {
    if (has(input)) input.clear();
  }
  // One formula collects them all, so that each is parsed once.
  Formula all{{"", 0, "[define]"}, inputs, std::vector<bool>(inputs.size()), {}};
  for (const auto& entry : entries_) {
    Names pending;
    if (!all.has_step(entry.first)) add_steps(entry.second, entry.first, all, pending);
  }
}

struct Evaluator::Step {
  std::unique_ptr<mu::Parser> parser;
  const TimeSeries* series;
  double* result;
};

Evaluator::Evaluator(const Formula& formula)
    : formula_(formula), values_(formula.inputs.size() + formula.steps.size()) {
  Names names = formula.inputs;
  std::vector<bool> varies(names.size(), true);
  try {
    for (const auto& [name, text, series] : formula.steps) {
      Step step{make_parser(), series.get(), &values_[names.size()]};
      step.parser->SetExpr(text);
      bool step_varies = false;
      for (const auto& used : mu::varmap_type(step.parser->GetUsedVar())) {
        const int index = index_of(names, used.first);
        step.parser->DefineVar(used.first, &values_[index]);
        step_varies = step_varies || varies[index];
      }
      *step.result = step_varies ? 0.0 : step.parser->Eval();
      if (step_varies) steps_.push_back(std::move(step));
      names.push_back(name);
      varies.push_back(step_varies);
    }
  } catch (const mu::ParserError& error) {
    formula.origin.refuse("bad formula: " + error.GetMsg());
  }
}

Evaluator::Evaluator(Evaluator&&) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&&) noexcept = default;
Evaluator::~Evaluator() = default;

double Evaluator::operator()() {
  for (const Step& step : steps_) {
    const double value = step.parser->Eval();
    *step.result = step.series != nullptr ? (*step.series)(value) : value;
  }
  return values_.back();
}

}  // namespace sharpwave
