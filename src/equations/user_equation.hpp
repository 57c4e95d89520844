// From a user's struct to an entry of the catalog, or to the model of a header.
#pragma once

#include "equations/header.hpp"
#include "modules/describe.hpp"

namespace sharpwave {
namespace detail {

struct IgnoreParameter {
  void operator()(const char* /*key*/, double& /*value*/) const {}
};

#define SHARPWAVE_DETECT(name, expression) \
  template <class Eq, class = void>        \
  constexpr bool declares_##name = false;  \
  template <class Eq>                      \
  inline constexpr bool declares_##name<Eq, std::void_t<decltype(expression)>> = true

SHARPWAVE_DETECT(name, std::string(Eq::name));
SHARPWAVE_DETECT(dimension, Eq::dimension);
SHARPWAVE_DETECT(variables, Eq::variables.size());
SHARPWAVE_DETECT(parameters, std::declval<Eq&>().parameters(IgnoreParameter()));
SHARPWAVE_DETECT(derived, std::declval<const Eq&>().derived(cell<Eq>()));
SHARPWAVE_DETECT(waves_of_packs,
                 std::declval<const Eq&>().waves(FaceState<Eq, Pack>(), FaceState<Eq, Pack>()));
#undef SHARPWAVE_DETECT

/// Says what an equation lacks, before the kernels would in their own terms.
template <class Eq>
constexpr bool is_complete() {
  constexpr bool is_derived = std::is_base_of_v<Equation, Eq>;
  static_assert(is_derived, "An equation must derive from sharpwave::Equation.");
  static_assert(declares_name<Eq>, "An equation needs: static constexpr auto name = \"...\";");
  static_assert(declares_dimension<Eq>,
                "An equation needs: static constexpr int dimension = 1, 2 or 3;");
  static_assert(declares_variables<Eq>,
                "An equation needs: static constexpr std::array variables{\"...\"};");
  if constexpr (is_derived && declares_name<Eq> && declares_dimension<Eq> &&
                declares_variables<Eq>) {
    constexpr bool solves = has_waves<Eq> && declares_waves_of_packs<Eq>;
    constexpr bool derives = num_derived<Eq> == 0 || declares_derived<Eq>;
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
Eq read_parameters([[maybe_unused]] const ReadParameter& read) {
  Eq equation;
  if constexpr (declares_parameters<Eq>) equation.parameters(read);
  return equation;
}

/// `number` holds them in the order in which the equation asks for them.
template <class Eq>
Eq with_parameters(const double* number) {
  return read_parameters<Eq>([&](const char* /*key*/, double& value) { value = *number++; });
}

/// A DescribeEquation.
template <class Eq>
int describe_for_header([[maybe_unused]] Model& model, [[maybe_unused]] const ReadParameter& read) {
  if constexpr (is_complete<Eq>()) {
    model = describe_fields(read_parameters<Eq>(read));
    model.name = Eq::name;
    return Eq::dimension;
  }
  return 0;
}

template <class Eq>
void add_equation([[maybe_unused]] Catalog& catalog) {
  if constexpr (is_complete<Eq>()) {
    // Structs of one name, such as Maxwell<1> and Maxwell<2>, are one equation in several
    // dimensions.
    if (catalog.empty() || catalog.back().name != Eq::name)
      catalog.push_back({Eq::name, "this program's own equation", 0, {}, {}});
    CatalogEntry& entry = catalog.back();
    entry.max_dimension = std::max(entry.max_dimension, +Eq::dimension);
    if constexpr (declares_parameters<Eq>) {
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
