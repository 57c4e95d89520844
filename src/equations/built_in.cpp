#include "equations/built_in.hpp"

#include "kernels/equations/advection.hpp"
#include "kernels/equations/burgers.hpp"
#include "kernels/equations/gas/gravity.hpp"
#include "kernels/equations/sound/acoustics.hpp"
#include "kernels/equations/sound/elasticity.hpp"
#include "kernels/equations/water/shallow_water_solvers.hpp"
#include "modules/describe_fields.hpp"

namespace sharpwave {
namespace {

/// The model that `make` gives for a dimension, which it takes as a type.
template <int Largest, class Make>
Model in_dimension(int dimension, const Make& make) {
  if constexpr (Largest > 1) {
    if (dimension < Largest) return in_dimension<Largest - 1>(dimension, make);
  }
  return make(std::integral_constant<int, Largest>());
}

std::string including(const std::string& header) {
  return "#include \"kernels/equations/" + header + ".hpp\"";
}

/// "Euler<2>", or with choices "Euler<2, Fixed<first>, Number, Fixed<second>>".
std::string type_code(const std::string& name, int dimension, const std::string& first = "",
                      const std::string& second = "") {
  return name + "<" + std::to_string(dimension) +
         (first.empty() ? "" : ", Fixed<" + first + ">, Number") +
         (second.empty() ? "" : ", Fixed<" + second + ">") + ">";
}

const char* bool_code(bool value) { return value ? "true" : "false"; }

template <template <int> class Eq, int Largest>
Model plain_model(const std::string& name, const std::string& folder, int dimension) {
  Model model = in_dimension<Largest>(
      dimension, [](auto n) { return describe_fields(Eq<decltype(n)::value>()); });
  model.code.preamble = including(folder + lower_case(name));
  model.code.specialised = model.code.general = type_code(name, dimension) + "{}";
  return model;
}

}  // namespace

Model advection_model(int dimension) {
  return plain_model<Advection, 3>("Advection", "", dimension);
}
Model burgers_model(int dimension) { return plain_model<Burgers, 2>("Burgers", "", dimension); }
Model acoustics_model(int dimension) {
  return plain_model<Acoustics, 3>("Acoustics", "sound/", dimension);
}

Model elasticity_model(int dimension, bool is_exponential, double beta) {
  Model model = in_dimension<3>(dimension, [&](auto n) {
    return describe_fields(Elasticity<decltype(n)::value>{{}, {is_exponential, beta}});
  });
  EquationCode& code = model.code;
  code.preamble = including("sound/elasticity");
  code.numbers = {is_exponential ? 1.0 : 0.0, beta};
  code.specialised = type_code("Elasticity", dimension, bool_code(is_exponential)) +
                     "{{}, {{}, Number(number[1])}}";
  code.general = type_code("Elasticity", dimension) + "{{}, {number[0] != 0, number[1]}}";
  return model;
}

Model shallow_water_model(int dimension, double gravity, bool radial, bool has_friction,
                          const std::string& solver) {
  const bool is_f_wave = solver == "fwave";
  const bool uses_hlle = solver == "hlle";
  Model model = in_dimension<2>(dimension, [&](auto n) {
    const ShallowWater<decltype(n)::value> water{{}, gravity, radial, has_friction};
    return is_f_wave ? describe_fields(ShallowWaterFWave<decltype(n)::value>{water})
                     : describe_fields(ShallowWaterRoe<decltype(n)::value>{water, uses_hlle});
  });
  const std::string name = is_f_wave ? "ShallowWaterFWave" : "ShallowWaterRoe";
  const std::string water = "{{{}, Number(number[0]), number[1] != 0";
  const auto fixed = [&](bool choice) {
    return type_code(name, dimension, bool_code(choice), bool_code(has_friction)) + water + "}}";
  };
  EquationCode& code = model.code;
  code.preamble = including("water/shallow_water_solvers");
  code.numbers = {gravity, radial ? 1.0 : 0.0, has_friction ? 1.0 : 0.0, uses_hlle ? 1.0 : 0.0};
  code.specialised = fixed(uses_hlle);  // the f-wave solver's choice is whether the bed is flat
  if (is_f_wave) code.in_uniform_material = fixed(true);
  code.general = type_code(name, dimension) + water + ", number[2] != 0}" +
                 (is_f_wave ? "}" : ", number[3] != 0}");
  return model;
}

Model euler_model(int dimension, double gamma, const std::string& solver, bool has_potential) {
  const int index = index_of(euler_solver_names, solver);
  const auto choice = static_cast<EulerSolver>(index);
  Model model = in_dimension<3>(dimension, [&](auto n) {
    return has_potential
               ? describe_fields(EulerInPotential<decltype(n)::value>{{{}, gamma, choice}})
               : describe_fields(Euler<decltype(n)::value>{{}, gamma, choice});
  });
  const auto made = [&](const std::string& fixed, const std::string& members) {
    return has_potential ? type_code("EulerInPotential", dimension, fixed) + "{" + members + "}"
                         : type_code("Euler", dimension, fixed) + members;
  };
  EquationCode& code = model.code;
  code.preamble = including(has_potential ? "gas/gravity" : "gas/euler");
  code.numbers = {gamma, static_cast<double>(index)};
  code.specialised = made("EulerSolver::" + solver, "{{}, Number(number[0])}");
  code.general = made("", "{{}, number[0], EulerSolver(int(number[1]))}");
  return model;
}

}  // namespace sharpwave
