// How large the formulas of one kernel may be.
#pragma once

#include <cstddef>

namespace sharpwave {

/// The numbers that it is given at run time. A GPU takes 4 KiB of arguments in all.
constexpr std::size_t max_formula_numbers = 256;

/// Beyond this a compiler takes many minutes.
constexpr std::size_t max_formula_operations = 20000;

}  // namespace sharpwave
