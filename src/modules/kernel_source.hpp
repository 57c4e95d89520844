// From a problem to the source of its stage kernel, and to the kernel itself.
#pragma once

#include <memory>

#include "compile/compiler.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// For this problem's equation and this scheme alone.
ModuleSource specialised_kernels(const Problem& problem, const Scheme& scheme,
                                 const Tuning& tuning = {});

/// All the kernels of choose_kernels.hpp for a built-in equation. A package comes with these.
ModuleSource general_kernels(const Model& model);

/// The specialised kernels if they are compiled, else general ones that are, and else it compiles.
/// All ranks call this. The caller owns the result.
Kernels* load_kernels(const Problem& problem, const Scheme& scheme, const Tuning& tuning,
                      const std::vector<double>& stepped_numbers);

/// Compiles and loads every module that an untuned run of these problems can need, and says where
/// each is.
Names compile_kernels(const std::vector<Problem>& problems);

}  // namespace sharpwave
