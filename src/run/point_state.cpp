#include "run/point_state.hpp"

#include "kernels/grid/subcell.hpp"

namespace sharpwave {

PointState::PointState(const Problem& problem)
    : problem_(problem),
      model_(problem.model),
      variables_(model_.num_variables()),
      materials_(static_cast<int>(problem.material_names.size())),
      of_cell_(materials_ + model_.derived_fields.size()) {}

template <class Value>
std::vector<double>& PointState::listed(const Stencil& stencil, Value value) {
  list_.resize(stencil.cells.size());
  std::ranges::transform(stencil.cells, list_.begin(), value);
  return list_;
}

void PointState::evaluate(const Stencil& stencil, const CellSample& sample, double* values) {
  sample_ = sample;
  double* q = values + materials_;
  std::optional<Stencil> smaller;
  if (model_.may_run_dry()) {
    const std::vector<double>& h = listed(stencil, [&](std::size_t c) { return *q_of(c); });
    const auto [least, most] = std::minmax_element(h.begin(), h.end());
    if (*least <= subcell::dry_ratio * *most) smaller = wet_part(stencil);
  }
  const Stencil& used = smaller ? *smaller : stencil;
  reconstruct(used, values);
  if (model_.may_run_dry()) reconstruct_bed(used, smaller.has_value(), values, q);

  bool is_valid = model_.is_valid(q, values);
  for (int m = 0; m < materials_; ++m)
    is_valid = is_valid && (values[m] > 0 || !problem_.must_be_positive(m));
  if (!is_valid) {
    std::copy_n(material_of(used.own_cell()), materials_, values);
    std::copy_n(q_of(used.own_cell()), variables_, q);
  }
  if (!model_.derive || problem_.output_fields.empty()) return;
  model_.derive(q, values, q + variables_);
  if (is_rough(used)) derive_at_jump(used, q + variables_);
}

/// The part of a stencil that is wet along with its own cell. If that is dry, it
/// stands alone.
Stencil PointState::wet_part(const Stencil& stencil) const {
  const Box& whole = stencil.rule.box();
  const double own = *q_of(stencil.own_cell());
  const auto belongs = [&](const Index3& cell, int /*axis*/, int /*side*/) {
    if (!whole.contains(cell)) return false;
    const double h = *q_of(stencil.cells[place_in(whole, cell)]);
    return std::min(h, own) > subcell::dry_ratio * std::max(h, own);
  };
  const int dimension = problem_.grid.dimension;
  const Box box = grow_stencil(dimension, std::max(whole.extent()[0], whole.extent()[1]), belongs);
  Stencil part{stencil.offset, {dimension, box, stencil.offset}, {}};
  for_cells(box, [&](const Index3& c) { part.cells.push_back(stencil.cells[place_in(whole, c)]); });
  return part;
}

void PointState::reconstruct(const Stencil& stencil, double* values) {
  for (int v = 0; v < variables_; ++v) {
    values[materials_ + v] =
        stencil.rule.value(listed(stencil, [&](std::size_t c) { return q_of(c)[v]; }));
  }
  std::copy_n(material_of(stencil.own_cell()), materials_, values);
  if (!problem_.material_varies()) return;
  for (int m = 0; m < materials_; ++m) {
    values[m] = stencil.rule.value(listed(stencil, [&](std::size_t c) {
      std::copy_n(material_of(c), materials_, of_cell_.begin());
      model_.rules.to_means(of_cell_.data());
      return of_cell_[m];
    }));
  }
  model_.rules.from_means(values);
}

/// As in the hydrostatic reconstruction, the floor is what lies between the top and the depth.
/// So a level top stays level, whatever the floor.
void PointState::reconstruct_bed(const Stencil& stencil, bool is_at_edge, double* material,
                                 double* q) {
  const double* own = q_of(stencil.own_cell());
  q[0] = std::max(q[0], 0.0);
  material[0] = stencil.rule.value(listed(stencil, [&](std::size_t c) {
    return *q_of(c) + *material_of(c);
  })) - q[0];
  // Where the depth runs out, the quotient of two reconstructions would be no velocity.
  if (own[0] > 0 && (is_at_edge || q[0] < 0.5 * own[0])) {
    for (int v = 1; v < variables_; ++v) q[v] = own[v] * (q[0] / own[0]);
  }
}

bool PointState::is_rough(const Stencil& stencil) {
  const int vector = model_.vector_variable;
  subcell::Roughness of_vector;
  for (int v = 0; v < variables_; ++v) {
    const bool is_component = vector >= 0 && v >= vector && v < vector + problem_.grid.dimension;
    subcell::Roughness own;
    stencil.rule.add_roughness(listed(stencil, [&](std::size_t c) { return q_of(c)[v]; }),
                               is_component ? of_vector : own);
    if (own.is_rough()) return true;
  }
  return of_vector.is_rough();
}

/// Variables that are limited one by one may give a pressure that overshoots. So a derived field
/// that jumps is taken from its own values in the cells, and one that does not stays among them.
void PointState::derive_at_jump(const Stencil& stencil, double* derived) {
  for (std::size_t d = 0; d < model_.derived_fields.size(); ++d) {
    std::vector<double>& field = listed(stencil, [&](std::size_t c) {
      model_.derive(q_of(c), material_of(c), of_cell_.data());
      return of_cell_[d];
    });
    const double least = *std::ranges::min_element(field);
    const double most = *std::ranges::max_element(field);
    subcell::Roughness roughness;
    stencil.rule.add_roughness(field, roughness);
    if (roughness.is_rough()) derived[d] = stencil.rule.value(field);
    derived[d] = std::clamp(derived[d], least, most);
  }
}

}  // namespace sharpwave
