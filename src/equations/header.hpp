// An equation in a user's C++ header, which a problem file names.
#pragma once

#include "problem/model.hpp"

namespace sharpwave {

/// Sets a parameter of the equation, if the file gives it.
using ReadParameter = std::function<void(const char* key, double& value)>;

/// What the module that describes such an equation does. It returns the dimension.
using DescribeEquation = int (*)(Model& model, const ReadParameter& read);

/// Compiles and runs the header's code, to learn what its equation is.
Model model_from_header(const EquationContext& context);

}  // namespace sharpwave
