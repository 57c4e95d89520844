// From a user's struct to an entry of the catalog, or to the model of a header.
#pragma once

#include "equations/header.hpp"
#include "modules/describe.hpp"

namespace sharpwave {
namespace detail {

template <class Eq>
constexpr bool has_parameters = requires(Eq equation, ReadParameter read) {
  equation.parameters(read);
};

/// Says what an equation lacks, before the kernels would in their own terms.
template <class Eq>
constexpr bool is_complete() {
  constexpr bool is_derived = std::is_base_of_v<Equation, Eq>;
  constexpr bool has_name = requires { std::string(Eq::name); };
  constexpr bool has_dimension = requires { Eq::dimension; };
  constexpr bool has_variables = requires { Eq::variables.size(); };
  static_assert(is_derived, "An equation must derive from sharpwave::Equation.");
  static_assert(has_name, "An equation needs: static constexpr auto name = \"...\";");
  static_assert(has_dimension, "An equation needs: static constexpr int dimension = 1, 2 or 3;");
  static_assert(has_variables,
                "An equation needs: static constexpr std::array variables{\"...\"};");
  if constexpr (is_derived && has_name && has_dimension && has_variables) {
    constexpr bool solves = WaveEquation<Eq> && WaveEquation<Eq, Pack>;
    constexpr bool derives = num_derived<Eq> == 0 || HasDerived<Eq>;
    static_assert(
        solves,
        "An equation needs a const member waves(left, right), a template on the number type, "
        "whose arguments are State<Real, number of variables, number of materials>.");
    static_assert(derives,
                  "An equation that lists derived_fields needs a const member derived(cell).");
    return solves && derives;
  }
  return false;
}

template <class Eq>
Eq read_parameters(const ReadParameter& read) {
  Eq equation;
  if constexpr (has_parameters<Eq>) equation.parameters(read);
  return equation;
}

/// `number` holds them in the order in which the equation asks for them.
template <class Eq>
Eq with_parameters(const double* number) {
  return read_parameters<Eq>([&](const char* /*key*/, double& value) { value = *number++; });
}

/// A DescribeEquation.
template <class Eq>
int describe_for_header(Model& model, const ReadParameter& read) {
  if constexpr (is_complete<Eq>()) {
    model = describe_fields(read_parameters<Eq>(read));
    model.name = Eq::name;
    return Eq::dimension;
  }
  return 0;
}

template <class Eq>
void add_equation(Catalog& catalog) {
  if constexpr (is_complete<Eq>()) {
    // Structs of one name, such as Maxwell<1> and Maxwell<2>, are one equation in several
    // dimensions.
    if (catalog.empty() || catalog.back().name != Eq::name)
      catalog.push_back({Eq::name, "this program's own equation", 0, {}, {}});
    CatalogEntry& entry = catalog.back();
    entry.max_dimension = std::max(entry.max_dimension, +Eq::dimension);
    if constexpr (has_parameters<Eq>) {
      entry.keys.clear();
      Eq().parameters([&](const char* key, double& /*value*/) { entry.keys.emplace_back(key); });
    }
    entry.make = [other_dimensions = entry.make](const EquationContext& context) {
      if (context.grid.dimension != Eq::dimension) {
        if (other_dimensions) return other_dimensions(context);
        context.grid.origin.refuse(std::string(Eq::name) +
                                   " is not built for a grid of this dimension");
      }
      std::vector<std::pair<std::string, std::string>> parameters;
      Model model = describe(read_parameters<Eq>([&](const char* key, double& value) {
        if (context.keys[key].given()) value = context.keys[key].number();
        parameters.emplace_back(key, shortest_text(value));
      }));
      model.parameters = parameters;
      return model;
    };
  }
}

}  // namespace detail

template <class... Equations>
Catalog catalog_of() {
  Catalog catalog;
  (detail::add_equation<Equations>(catalog), ...);
  return catalog;
}

}  // namespace sharpwave
