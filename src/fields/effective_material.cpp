#include "fields/effective_material.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "fields/quadrature.hpp"
#include "fields/reductions.hpp"
#include "formula/graph.hpp"
#include "grid/resample.hpp"

namespace sharpwave {
namespace {

/// A field that is a factor of K.
struct Factor {
  const FieldSource* source;
  int power;

  /// Its part in 1 / K. `place` describes where it has this value.
  template <class Place>
  double compliance(double value, const Place& place) const {
    if (!(value > 0 && value <= DBL_MAX)) {
      source->formula.origin.refuse(
          fmt::format("must be positive, but is {} in {}", value, place()));
    }
    return 1 / (power == 1 ? value : value * value);
  }
};

std::vector<Factor> factors_of(const Problem& problem) {
  const std::vector<int>& powers = problem.model.rules.modulus_powers;
  std::vector<Factor> factors;
  for (const FieldSource& source : problem.material) {
    if (source.component < static_cast<int>(powers.size()) && powers[source.component] > 0)
      factors.push_back({&source, powers[source.component]});
  }
  return factors;
}

/// Refuses the factor that has made a cell's compliance NaN.
void refuse_factor(const std::vector<Factor>& factors, const CellMeans& means, const Grid& grid,
                   const Index3& cell) {
  for (const Factor& factor : factors) {
    if (factor.source->data) continue;
    const auto at = [&, formula = at_sites(factor.source->formula.expression)](const Sites& sites) {
      std::vector<double> values = formula(sites);
      for (double& v : values) v = factor.compliance(v, [&] { return grid.describe(cell); });
      return values;
    };
    (means.resolves_jumps ? piecewise_means : smooth_means)(at, {{grid.center(cell), 0}},
                                                            means.widths);
  }
  factors[0].source->formula.origin.refuse("gives no finite modulus in " + grid.describe(cell));
}

/// The samples of the finest data file, as a mesh on which every factor can be had.
class FineMesh {
 public:
  FineMesh(const std::vector<Factor>& factors, const Grid& grid)
      : factors_(factors), grid_(grid), data_(factors.size()) {
    for (std::size_t n = 0; n < factors.size(); ++n) {
      if (!factors[n].source->data) continue;
      data_[n] = factors[n].source->data->open(*factors[n].source->data, grid);
      if (finest_ == nullptr || size_of(*data_[n]) > size_of(*finest_)) finest_ = &*data_[n];
    }
  }

  /// Multiplies the formulas' part in 1 / K by that of the data. Where the samples are closer than
  /// a cell is wide, that is their mean, weighted by the formulas; elsewhere the cell's own value.
  void add_data(const HostField& material, const HostField& compliance) const {
    if (finest_ == nullptr) return;
    const Box& block = compliance.block;
    std::array<std::vector<bool>, 3> is_fine;
    bool is_any_fine = false;
    for (int axis = 0; axis < 3; ++axis) {
      for (int i = block.begin[axis]; i < block.end[axis]; ++i) {
        is_fine[axis].push_back(is_finer_than_cell(axis, i));
        is_any_fine = is_any_fine || is_fine[axis].back();
      }
    }

    const OwnedField of_all(compliance.layout, block);
    const OwnedField of_formulas(compliance.layout, block);
    for (const bool with_data : {false, true}) {
      if (!is_any_fine) break;
      apply_weights([&](int axis, int i) { return weights(axis, i); },
                    [&](const Box& box) { return compliances(box, with_data); },
                    with_data ? of_all : of_formulas, 0);
    }
    for_cells(block, [&](const Index3& cell) {
      const Index3 i = compliance.local(cell);
      if (is_fine[0][i[0]] || is_fine[1][i[1]] || is_fine[2][i[2]]) {
        compliance(0, cell) *= of_all(0, cell) / of_formulas(0, cell);
        return;
      }
      for (const Factor& factor : factors_) {
        if (!factor.source->data) continue;
        compliance(0, cell) *= factor.compliance(material(factor.source->component, cell),
                                                 [&] { return grid_.describe(cell); });
      }
    });
  }

 private:
  static std::size_t size_of(const Samples& samples) {
    return samples.positions[0].size() * samples.positions[1].size() * samples.positions[2].size();
  }

  AxisWeights weights(int axis, int i) const {
    return weights_of(finest_->positions[axis], grid_.position(axis, i), grid_.spacing(axis),
                      Resampling::layers);
  }

  bool is_finer_than_cell(int axis, int i) const {
    const std::vector<double>& at = finest_->positions[axis];
    const AxisWeights used = weights(axis, i);
    for (int n = used.front().first; n < used.back().first; ++n) {
      if (at[n + 1] - at[n] < 0.999 * grid_.spacing(axis)) return true;
    }
    return false;
  }

  /// Beyond the grid, another factor may have no value.
  double position(int axis, int i) const {
    return std::clamp(finest_->positions[axis][i], grid_.lower[axis], grid_.upper[axis]);
  }

  /// Factor n at a box of the samples.
  std::vector<double> values(std::size_t n, const Box& box) const {
    if (data_[n] && data_[n]->positions == finest_->positions) return data_[n]->read(box);
    std::vector<double> result;
    if (data_[n]) {
      const OwnedField field(Layout(3, box.extent(), 1, 0), box);
      const auto interpolation = [&](int axis, int i) {
        const double width = grid_.spacing(axis);
        return weights_of(data_[n]->positions[axis], position(axis, i) - 0.5 * width, width,
                          Resampling::center);
      };
      apply_weights(interpolation, data_[n]->read, field, 0);
      for_cells(box, [&](const Index3& i) { result.push_back(field(0, i)); });
    } else {
      Sites sites;
      for_cells(box, [&](const Index3& i) {
        sites.push_back({{position(0, i[0]), position(1, i[1]), position(2, i[2])}, 0});
      });
      result = at_sites(factors_[n].source->formula.expression)(sites);
    }
    return result;
  }

  std::vector<double> compliances(const Box& box, bool with_data) const {
    std::vector<double> products(box.extent().product(), 1.0);
    for (std::size_t n = 0; n < factors_.size(); ++n) {
      if (data_[n] && !with_data) continue;
      const std::vector<double> factor = values(n, box);
      for (std::size_t k = 0; k < products.size(); ++k) {
        products[k] *= factors_[n].compliance(factor[k], [&] {
          return "the sample at " + finest_->describe(box.cell(static_cast<Offset>(k)));
        });
      }
    }
    return products;
  }

  const std::vector<Factor>& factors_;
  const Grid& grid_;
  std::vector<std::optional<Samples>> data_;
  const Samples* finest_ = nullptr;
};

}  // namespace

bool mixes_materials(const Problem& problem) {
  const std::vector<Factor> factors = factors_of(problem);
  return std::ranges::any_of(factors, [](const Factor& factor) {
    return factor.source->sampling == Sampling::average && factor.source->varies();
  });
}

CellMeans formulas_compliance(const Problem& problem) {
  CellMeans means{"the modulus", {}};
  Graph graph;
  const Terms inputs = graph.inputs(first_cell_input);
  Term product = graph.number(1);
  for (const Factor& factor : factors_of(problem)) {
    if (factor.source->data) continue;
    const Formula& formula = factor.source->formula;
    const Term value = graph.insert(formula.expression, inputs)[0];
    const Term checked = positive_or_nan(value);
    product = product * (1.0 / (factor.power == 1 ? checked : checked * checked));
    means.resolves_jumps = means.resolves_jumps || formula.expression.has_breaks();
    for (int axis = 0; axis < 3; ++axis) {
      if (formula.uses[axis]) means.widths[axis] = problem.grid.spacing(axis);
    }
  }
  means.expression = graph.extract({product});
  return means;
}

void mix_materials(const Problem& problem, const HostField& material) {
  const std::vector<Factor> factors = factors_of(problem);
  const Box& block = material.block;
  const OwnedField compliance(Layout(3, block.extent(), 1, 0), block);
  const CellMeans means = formulas_compliance(problem);
  for_cell_means(means, problem.grid, material, [&](const Index3& cell, double mean) {
    if (!(mean > 0 && mean <= DBL_MAX)) refuse_factor(factors, means, problem.grid, cell);
    compliance(0, cell) = mean;
  });
  FineMesh(factors, problem.grid).add_data(material, compliance);

  for_cells(block, [&](const Index3& cell) {
    double mixed[] = {material(0, cell), compliance(0, cell)};
    problem.model.rules.from_means(mixed);
    const double value = mixed[1];
    // A cell of one material keeps it to the bit.
    if (std::abs(value - material(1, cell)) > 4 * DBL_EPSILON * value) material(1, cell) = value;
  });
}

bool has_strong_contrast(const Problem& problem, const HostField& material) {
  const std::vector<int>& powers = problem.model.rules.modulus_powers;
  if (powers.empty() || !problem.material_varies()) return false;
  const auto impedance = [&](const Index3& cell) {  // √(ρ K)
    return std::pow(material(0, cell), 0.5 * (1 + powers[0])) *
           std::pow(material(1, cell), 0.5 * powers[1]);
  };
  const auto admittance = [&](const Index3& cell) { return 1 / impedance(cell); };
  return largest_size(material.block, impedance) * largest_size(material.block, admittance) > 9.1;
}

}  // namespace sharpwave
