// The names of the fields, for equations that take them from the problem file.
#pragma once

#include "problem/model.hpp"

namespace sharpwave {

constexpr int max_fields = 32;  // boundaries and averages mark variables with the bits of a word

/// A model with the keys `variables`, `material` and `vector`, and nothing else.
Model read_field_names(const EquationContext& context);

}  // namespace sharpwave
