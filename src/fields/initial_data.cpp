#include "fields/initial_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/memory.hpp"
#include "base/world.hpp"
#include "fields/effective_material.hpp"
#include "fields/face_velocities.hpp"
#include "fields/sampler.hpp"
#include "fields/speed_check.hpp"
#include "grid/extent.hpp"

namespace sharpwave {
namespace {

/// The kernels form products of up to three variables.
constexpr double max_jump = 1e100;

/// The largest value of a component less the smallest, over all ranks.
double spread(const HostField& field, int component) {
  const Extent extent = extent_of(field, component);
  return extent.most - extent.least;
}

void check_material_field(const Problem& problem, const HostField& material, int component,
                          const MaterialRule& rule) {
  const FieldSource& source = source_of(problem.material, component);
  const Origin& origin = source.formula.origin;
  if (!rule.why_uniform.empty() &&
      (spread(material, component) > 0 || (source.moves() && source.varies())))
    origin.refuse(rule.why_uniform);
  if (!rule.positive && !rule.not_negative) return;
  world::together([&] {
    for_cells(material.block, [&](const Index3& cell) {
      if (const double value = material(component, cell); rule.positive ? value <= 0 : value < 0) {
        origin.refuse(fmt::format("{}, but is {} in {}",
                                  rule.positive ? "must be positive" : "cannot be negative", value,
                                  problem.grid.describe(cell)));
      }
    });
  });
}

void check_jumps(const Problem& problem, const HostField& q) {
  for (int v = 0; v < q.layout.components; ++v) {
    if (spread(q, v) > max_jump) {
      source_of(problem.initial, v)
          .formula.origin.refuse(fmt::format("varies by more than the limit of {}", max_jump));
    }
  }
}

/// The variable to blame in an invalid cell: one that is not finite, else one that is not
/// positive and no part of a vector, else the last.
int culprit(const Model& model, const std::vector<double>& q) {
  const int count = model.num_variables();
  for (int v = 0; v < count; ++v) {
    if (!std::isfinite(q[v])) return v;
  }
  if (model.rules.blamed_variable >= 0) return model.rules.blamed_variable;
  return q[0] <= 0 && model.vector_variable != 0 ? 0 : count - 1;
}

/// At most so many fields serve [average] and [extremes].
std::size_t recorded_fields(const Problem& problem) {
  const Extremes& extremes = problem.extremes;
  const std::size_t derived = problem.model.derived_fields.size();
  const std::size_t averaged = problem.average.fields.size();
  const std::size_t mapped = extremes.fields.size() + extremes.arrivals.size();
  return (averaged > 0 ? 4 * averaged + derived + 2 : 0) +
         (mapped > 0 ? 2 * mapped + derived + extremes.defined.size() : 0);
}

}  // namespace

Layout state_layout(const Problem& problem, const Box& block) {
  return {problem.grid.dimension, block.extent(), problem.model.num_variables(),
          problem.scheme.ghosts()};
}

Layout device_layout(const Problem& problem, const Box& block) {
  return {problem.grid.dimension, block.extent(), problem.model.num_variables(),
          problem.scheme.ghosts(), problem.scheme.is_single()};
}

Layout material_layout(const Problem& problem, const Box& block) {
  return {problem.grid.dimension, block.extent(), static_cast<int>(problem.material_names.size()),
          problem.scheme.ghosts()};
}

double field_bytes(const Problem& problem, const Box& block, double state_copies) {
  const Index3 cells = block.extent();
  const Layout row(problem.grid.dimension, {cells[0], 1, 1}, 1, problem.scheme.ghosts());
  double components = state_copies * problem.model.num_variables() + stored_materials(problem);
  // The host keeps a material of doubles, and at least one state.
  if (problem.scheme.is_single() && state_copies > 1)
    components = 0.5 * components + stored_materials(problem);
  components += static_cast<double>(recorded_fields(problem));
  return sizeof(double) * components * static_cast<double>(row.pitch) *
         (cells[1] + 2 * row.margin(1)) * (cells[2] + 2 * row.margin(2));
}

void require_memory(const Problem& problem, double bytes) {
  const MemoryShare available = available_memory();
  world::together([&] {
    if (bytes <= available.bytes) return;
    problem.grid.origin.refuse(
        fmt::format("{} cells need {:.3g} GB of memory{}, but {:.3g} GB is available ({})",
                    problem.grid.describe(), bytes / 1e9, world::size() > 1 ? " on each rank" : "",
                    available.bytes / 1e9, available.reason));
  });
}

void sample_material(const Problem& problem, const HostField& material, Mixing mixing) {
  const bool mixes = mixing == Mixing::effective && mixes_materials(problem);
  FieldSources sources = problem.material;
  for (FieldSource& source : sources) {
    if (mixing == Mixing::plain_means) source.resolves_jumps = false;
    if (mixes && source.component == 1 && !source.data) source.sampling = Sampling::center;
  }
  sample_fields(sources, problem, 0, material, material);
}

void make_material(const Problem& problem, const HostField& material, Mixing mixing) {
  world::together([&] { sample_material(problem, material, mixing); });
  std::vector<MaterialRule> rules = problem.model.materials;
  if (problem.has_capacity) rules.push_back({"capacity", true, true, ""});
  for (const MaterialRule& extra : problem.model.rules.extra_materials) {
    if (index_of(problem.material_names, extra.name) >= 0) rules.push_back(extra);
  }
  for (int m = 0; m < material.layout.components; ++m) {
    check_material_field(problem, material, m, rules[m]);
  }
  if (mixing == Mixing::effective && mixes_materials(problem))
    world::together([&] { mix_materials(problem, material); });
}

void sample_initial_state(const Problem& problem, const HostField& material, const HostField& q) {
  sample_fields(problem.initial, problem, 0, material, q);
  if (const auto& adjust = problem.model.rules.adjust_initial) adjust(problem, material, q);
  if (const auto invalid = find_invalid_cell(problem, material, q))
    source_of(problem.initial, invalid->variable).formula.origin.refuse(invalid->description);
}

void make_initial_state(const Problem& problem, const HostField& material, const HostField& q) {
  world::together([&] { sample_initial_state(problem, material, q); });
  check_jumps(problem, q);
  if (problem.model.try_out) world::together([&] { problem.model.try_out(problem, material, q); });
  if (!problem.model.exceeded_speeds) return;
  if (const auto fault = find_exceeded_speeds(problem, material, q)) throw InputError(*fault);
}

std::optional<InvalidCell> CellCheck::operator()(const Index3& cell, const std::vector<double>& q) {
  const Model& model = problem_.model;
  material_.read(cell, materials_.data());
  if (model.is_valid(q.data(), materials_.data())) return std::nullopt;
  const int v = culprit(model, q);
  return InvalidCell{
      v, fmt::format("{} = {:.6g} in {}{}", model.variables[v], q[v], problem_.grid.describe(cell),
                     std::isfinite(q[v]) ? "; " + model.requirement : "")};
}

std::optional<InvalidCell> find_invalid_cell(const Problem& problem, const HostField& material,
                                             const HostField& q) {
  CellCheck check(problem, material);
  std::vector<double> values(q.layout.components);
  std::optional<InvalidCell> found;
  for_cells(q.block, [&](const Index3& cell) {
    if (found) return;
    q.read(cell, values.data());
    found = check(cell, values);
  });
  return found;
}

std::optional<std::string> find_not_finite(const FieldSources& sources, const Problem& problem,
                                           const HostField& field, bool is_material) {
  std::optional<std::string> found;
  for (const FieldSource& source : sources) {
    const bool is_positive = is_material && problem.must_be_positive(source.component);
    for_cells(field.block, [&](const Index3& cell) {
      if (found || std::isfinite(field(source.component, cell))) return;
      found =
          fmt::format("{} is not {} in {}", source.formula.origin.describe(),
                      is_positive ? "a positive number" : "finite", problem.grid.describe(cell));
    });
  }
  return world::first_of(found);
}

std::optional<std::string> first_description(const std::optional<InvalidCell>& invalid) {
  return world::first_of(invalid ? std::optional(invalid->description) : std::nullopt);
}

}  // namespace sharpwave
