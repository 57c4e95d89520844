#include "input/definitions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "base/notice.hpp"
#include "formula/parse.hpp"
#include "input/data_file.hpp"

namespace sharpwave {
namespace {

constexpr std::size_t max_definitions = 500;
constexpr std::size_t max_formula_length = 10000;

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

/// A series or cell data, as yet with no operands.
Node open_data(const DataFile& file, const Grid& grid) {
  return blaming(file, [&] {
    const Samples samples = file.open(file, grid);
    Node node{samples.is_series() ? Op::series : Op::cell_data};
    if (samples.is_series()) {
      node.series = std::make_shared<TimeSeries>(file, samples);
    } else {
      node.cell_data = std::make_shared<CellData>(file, samples, grid);
    }
    return node;
  });
}

}  // namespace

/// Reads one formula, and each definition that it needs once.
class Definitions::Reader {
 public:
  Reader(const Definitions& definitions, const Origin& origin, const Names& inputs)
      : definitions_(definitions), formula_{origin, inputs, std::vector<bool>(inputs.size()), {}} {}

  Formula finish(const Setting& setting, DataFile::Use use_of_file) {
    use_of_file_ = use_of_file;
    const Term value = read(setting);
    formula_.expression = graph_.extract({value});
    return formula_;
  }

  Term definition(const std::string& name) {
    if (known_.count(name) == 0) {
      definitions_.used_.insert(name);
      pending_.push_back(name);
      const Term value = read(definitions_.entries_.at(name));
      pending_.pop_back();
      known_[name] = graph_[value].op == Op::number ? graph_.parameter(graph_[value].value) : value;
    }
    return known_[name];
  }

 private:
  Term read(const Setting& setting) {
    if (setting.type == Setting::Type::table) return read_data(setting);
    const std::string text = text_of(setting);
    std::map<std::string, Term> values;
    for (const std::string& name : names_in(text, setting.origin))
      values[name] = look_up(name, setting);
    formula_.text += (formula_.text.empty() ? "" : "; ") +
                     (pending_.empty() ? "" : pending_.back() + " = ") + text;
    return parse(text, setting.origin, graph_, values);
  }

  Term read_data(const Setting& setting) {
    if (index_of(formula_.inputs, "t") < 0) {
      setting.refuse(fmt::format("is data from a file, but {} cannot depend on position or time",
                                 formula_.origin.key));
    }
    const Grid& grid = definitions_.grid_;
    const auto open = [&](DataFile::Use use) {
      return open_data(read_data_file(definitions_.with_constants(setting), use, grid.dimension),
                       grid);
    };
    auto& opened = definitions_.data_;
    if (!pending_.empty() && opened.count(setting.name) == 0)
      opened[setting.name] = open(DataFile::Use::definition);
    Node node = pending_.empty() ? open(use_of_file_) : opened[setting.name];
    if (node.series) {
      node.operands[0] = look_up("t", setting).id;
    } else {
      node.operands.fill(graph_.number(0).id);
      for (const int axis : node.external ? node.external->axes : node.cell_data->axes())
        node.operands[axis] = look_up(axis_names[axis], setting).id;
    }
    return graph_.add(node);
  }

  Term look_up(const std::string& name, const Setting& user) {
    const int input = index_of(formula_.inputs, name);
    if (input >= 0 && definitions_.has(name))
      user.refuse(
          fmt::format("'{}' is both a definition and a field; rename the definition", name));
    if (input >= 0) {
      formula_.uses[input] = true;
      return graph_.input(input);
    }
    if (!definitions_.has(name) && same_ignoring_case(name, "pi")) return graph_.number(M_PI);
    if (!definitions_.has(name)) {
      Names known{"pi"};
      std::copy_if(formula_.inputs.begin(), formula_.inputs.end(), std::back_inserter(known),
                   [](const std::string& candidate) { return !candidate.empty(); });
      for (const auto& entry : definitions_.entries_) known.push_back(entry.first);
      user.refuse(fmt::format("'{}' is unknown in {}; {}", name,
                              pending_.empty() ? "this formula" : formula_.origin.key,
                              suggest(name, known)));
    }
    if (index_of(pending_, name) >= 0)
      user.refuse(fmt::format("'{}' is defined in terms of itself", name));
    return definition(name);
  }

  const Definitions& definitions_;
  Formula formula_;
  Graph graph_;
  std::map<std::string, Term> known_;
  Names pending_;
  DataFile::Use use_of_file_ = DataFile::Use::series;
};

Definitions::Definitions(const Setting& table, const Externals& externals) {
  if (table.entries().size() > max_definitions) {
    table.refuse(fmt::format("may hold at most {} definitions", max_definitions));
  }
  for (const Setting& entry : table.entries()) {
    if (!is_identifier(entry.name) || entry.name.size() > 64) {
      entry.refuse("a name has up to 64 letters, digits and underscores, and no digit first");
    }
    if (is_built_in(entry.name)) entry.refuse("this name is built in; choose another");
    entries_[entry.name] = entry;
  }
  for (const auto& [name, function] : externals) {
    entries_[name].type = Setting::Type::table;
    entries_[name].name = name;
    data_[name] = {Op::external};
    data_[name].external = function;
  }
}

Formula Definitions::compile(const Setting& setting, const Names& inputs) const {
  return Reader(*this, setting.origin, inputs).finish(setting, DataFile::Use::series);
}

Formula Definitions::compile_field(const Setting& setting, const Names& inputs) const {
  return Reader(*this, setting.origin, inputs).finish(setting, DataFile::Use::field);
}

void Definitions::add_constant(const std::string& name, double value) {
  Setting constant;
  constant.type = Setting::Type::real;
  constant.name = name;
  constant.number_value = value;
  entries_.emplace(name, constant);
}

Setting Definitions::with_constants(Setting setting) const {
  setting.evaluate = [this](const Setting& formula) { return constant(formula); };
  for (Setting& child : setting.children) child = with_constants(child);
  return setting;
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
  const Names used(used_.begin(), used_.end());
  for (const auto& [name, entry] : entries_) {
    if (!entry.is_override || used_.count(name) != 0) continue;
    notice(fmt::format("warning: {}: no formula uses this name, so it changes nothing{}",
                       entry.origin.describe(), used.empty() ? "" : "; " + suggest(name, used)));
  }
  Reader reader(*this, {"", 0, "[define]"}, inputs);
  for (const auto& entry : entries_) reader.definition(entry.first);
}

}  // namespace sharpwave
