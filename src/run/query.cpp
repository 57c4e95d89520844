#include "run/query.hpp"

#include <cstring>
#include <sstream>

#include "base/json.hpp"
#include "equations/catalog.hpp"
#include "input/document.hpp"

namespace sharpwave {
namespace {

/// The identity is that of snapshot.cpp. Even the earliest frames have it.
std::string describe_run(const std::string& identity) {
  std::istringstream lines(identity);
  Json run{
      {"name", ""}, {"parameters", Json::object()}, {"materials", ""}, {"gauges", Json::object()}};
  for (std::string key, value; std::getline(lines, key, '=') && std::getline(lines, value);) {
    if (key.starts_with("equation."))
      (key == "equation.name" ? run["name"] : run["parameters"][key.substr(key.find('.') + 1)]) =
          value;
    if (key == "material") run["materials"] = value;
    std::istringstream gauges(key == "gauge" ? value : "");
    for (std::string name, at; std::getline(gauges, name, '[') && std::getline(gauges, at, ']');)
      run["gauges"][name] = Json::parse("[" + at + "]");
  }
  return to_line(run);
}

/// One that has no fields, if the keys are not those of a built-in equation.
Model built_in_model(int dimension, const Names& keys) {
  EquationContext context{parse_toml("", "equation", keys), {}, {}};
  context.grid.dimension = dimension;
  for (const CatalogEntry& entry : named_equations()) {
    // A header, which has a type, may give its equation any name.
    if (entry.name == context.keys["name"].text_value && !context.keys["type"].given())
      return entry.make(context);
  }
  return {};
}

std::string derive_fields(const Model& model, std::string_view input) {
  Names inputs = model.variables;
  for (const MaterialRule& rule : model.materials) inputs.push_back(rule.name);
  std::string output = join(inputs, " ") + "\n" + join(model.derived_fields, " ") + "\n";
  std::vector<double> cell(inputs.size());
  std::vector<double> fields(model.derived_fields.size());
  const std::size_t bytes = sizeof(double) * cell.size();
  for (; model.derive && input.size() >= bytes; input.remove_prefix(bytes)) {
    std::memcpy(cell.data(), input.data(), bytes);
    model.derive(cell.data(), cell.data() + model.num_variables(), fields.data());
    output.append(reinterpret_cast<const char*>(fields.data()), sizeof(double) * fields.size());
  }
  return output;
}

}  // namespace

std::string answer_query(const Names& words, std::string_view input) {
  if (words == Names{"describe"}) return describe_run(std::string(input));
  const int dimension = words.size() > 1 ? 1 + index_of({"1", "2", "3"}, words[1]) : 0;
  if (dimension == 0 || words[0] != "derive")
    throw InputError("unknown query: " + join(words, " "));
  return derive_fields(built_in_model(dimension, {words.begin() + 2, words.end()}), input);
}

}  // namespace sharpwave
