// From an equation's struct to a Model that holds its kernels. This is where they are instantiated.
#pragma once

#include "modules/choose_kernels.hpp"
#include "modules/describe_fields.hpp"

namespace sharpwave {

template <class Shape = NativeShape, class Eq>
Model describe(const Eq& equation) {
  Model model = describe_fields(equation);
  model.why_unsupported = [](const Scheme& scheme) -> std::string {
    if (detail::is_precompiled<Eq>(scheme)) return "";
    return "this program holds no kernel for " + scheme.describe() +
           "; sharpwave compiles one if equation.header names the equation";
  };
  model.make_kernels = [equation](const Scheme& scheme) {
    return detail::choose_kernels<Shape>(equation, scheme);
  };
  return model;
}

}  // namespace sharpwave
