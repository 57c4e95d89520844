#include "equations/header.hpp"

#include <fmt/format.h>

#include "compile/module.hpp"

namespace sharpwave {
namespace {

/// This is the one piece of a problem file that the compiler sees, so it may be nothing but a name.
std::string read_type(const Setting& setting) {
  const std::string name = "(::)?[A-Za-z_][A-Za-z_0-9]*(::[A-Za-z_][A-Za-z_0-9]*)*";
  const std::string argument = " *(-?[0-9]+|" + name + ") *";
  const std::string type = name + "(<" + argument + "(," + argument + ")*>)?";
  if (setting.type != Setting::Type::text || setting.text().size() > 200 ||
      match(setting.text(), type).empty())
    setting.expected(R"(the name of the header's struct, such as "road::Traffic" or "Maxwell<2>")");
  return setting.text();
}

Path read_header_path(const Setting& setting) {
  Path path = setting.text();
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored) || !read_bytes(path))
    setting.refuse("cannot read " + path.string());
  return path;
}

}  // namespace

Model model_from_header(const EquationContext& context) {
  const Setting& keys = context.keys;
  EquationCode code;
  code.header = read_header_path(keys["header"]);
  const std::string type = read_type(keys["type"]);
  code.preamble = fmt::format(R"(#include "equations/user_equation.hpp"
#include "{}"
#line 1 "equation.type"
using UsersEquation = {};
#line 1 "module.cpp")",
                              user_header, type);
  code.specialised = "detail::with_parameters<::UsersEquation>(number)";
  const ModuleSource description{"the description of " + code.header.filename().string(),
                                 code.preamble + R"(
extern "C" int sharpwave_entry(sharpwave::Model& model, const sharpwave::ReadParameter& read) {
  return sharpwave::detail::describe_for_header<UsersEquation>(model, read);
}
)",
                                 code.header};

  Names allowed{"name", "header", "type"};
  decltype(Model::parameters) parameters{{"type", "'" + type + "'"}};
  const auto read = [&](const char* key, double& value) {
    if (keys[key].given()) value = keys[key].number();
    allowed.emplace_back(key);
    parameters.emplace_back(key, shortest_text(value));
    code.numbers.push_back(value);
  };
  Model model;
  const int dimension = entry_of<DescribeEquation>(description)(model, read);
  keys.allow_only(allowed);
  keys["name"].choice({"custom", model.name}, 0);
  if (dimension != context.grid.dimension) {
    context.grid.origin.refuse(
        fmt::format("the grid is {}D, but {} is {}D", context.grid.dimension, type, dimension));
  }
  model.parameters = parameters;
  model.formulas = digest_of_header(code.header);
  model.code = code;
  return model;
}

}  // namespace sharpwave
