// The readers of the problem file's tables. Each needs those parts of the problem read before it.
#pragma once

#include "input/definitions.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// Makes the paths of the files that a problem names absolute, taking them as relative to `folder`,
/// and lists them. The problem that a run recorded `may_have_moved` with its data, and then they
/// are looked for near it.
std::vector<InputFile> anchor_paths(Setting& root, const std::filesystem::path& folder,
                                    bool may_have_moved);

/// What a formula may use besides position and definitions. Each includes the one before.
enum class Scope { time, time_and_material, variables, state };

/// The inputs of a formula: see first_cell_input.
Names formula_inputs(const Problem& problem, Scope scope);

/// Those of `names` that the table gives. It may also hold `other_keys`. A { file = ... } is data
/// in so many dimensions of space, or with 0 a time series.
FieldSources read_fields(const Setting& table, const Names& names, const Names& inputs,
                         const Definitions& definitions, int data_dimension,
                         const Names& other_keys = {});

bool is_primitive(const Setting& table, const Model& model);
/// The variables, which the table may give as primitives. The last two arguments are as above.
FieldSources read_state(const Setting& table, const Definitions& definitions,
                        const Problem& problem, int data_dimension, Names other_keys = {});
/// An event's. Primitives that it leaves out keep their values.
FieldSources read_new_state(const Setting& table, const Definitions& definitions,
                            const Problem& problem);
/// Refuses a variable beside the derived field that stands for it.
void refuse_doubled_names(const Setting& table, const Model& model);
/// The formula `text` of other formulas, which it names as __rho and so on. So the conversion is
/// made at each quadrature point, and the averages keep their order.
Formula compose(const FieldSources& parts, const Names& names, const std::string& text);
/// The cell's own value of a field, as one of the parts `names`.
FieldSource as_it_was(const Setting& table, const Names& names, const std::string& name,
                      const Names& inputs);
FieldSources read_exact(const Setting& table, const Definitions& definitions,
                        const Problem& problem);

void read_material(const Setting& table, const Definitions& definitions, Problem& problem);
FieldSources read_source(const Setting& table, const Definitions& definitions,
                         const Problem& problem);
FieldSources read_initial(const Setting& table, const Definitions& definitions,
                          const Problem& problem);

/// Sides that the table leaves out keep `before`; without it they are refused.
Boundaries read_boundaries(const Setting& table, const Definitions& definitions,
                           const Problem& problem, const Boundaries* before = nullptr);

/// Refuses a time series that ends while it is still needed.
void check_time_series(const Problem& problem);

/// The keys of [scheme] that apply to one method only.
inline const Names weno_keys{"reconstruction",   "order",     "weights", "integrator",
                             "multidimensional", "smooth_bed"};
inline const Names classic_keys{"limiter", "splitting"};

Scheme read_scheme(const Setting& table, const Problem& problem);
/// "key=value" for each key of [scheme] that applies.
Names spell_out(const Scheme& scheme);

std::vector<Event> read_events(const Setting& list, const Definitions& definitions,
                               const Problem& problem);

/// [output], [average] and [[gauge]]
void read_output(const Setting& root, const Definitions& definitions, Problem& problem);

}  // namespace sharpwave
