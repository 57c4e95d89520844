// The readers of the problem file's tables. Each needs those parts of the problem read before it.
#pragma once

#include "problem/problem.hpp"

namespace sharpwave {

/// What a formula may use besides position and definitions. Each includes the one before.
enum class Scope { position, time_and_material, state };

/// The inputs of a formula: see first_cell_input.
Names formula_inputs(const Problem& problem, Scope scope);

/// Those of `names` that the table gives. It may also hold `other_keys`.
FieldSources read_fields(const Setting& table, const Names& names, const Names& inputs,
                         const Definitions& definitions, const Names& other_keys = {});

void read_material(const Setting& table, const Definitions& definitions, Problem& problem);
FieldSources read_initial(const Setting& table, const Definitions& definitions,
                          const Problem& problem);

/// Sides that the table leaves out keep `before`; without it they are refused.
Boundaries read_boundaries(const Setting& table, const Definitions& definitions,
                           const Problem& problem, const Boundaries* before = nullptr);

Scheme read_scheme(const Setting& table, const Model& model);
/// "key=value" for each key of [scheme] that applies.
Names spell_out(const Scheme& scheme);

std::vector<Event> read_events(const Setting& list, const Definitions& definitions,
                               const Problem& problem);

/// [output], [average] and [[gauge]]
void read_output(const Setting& root, const Definitions& definitions, Problem& problem);

}  // namespace sharpwave
