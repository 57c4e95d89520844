#include "observers/energy_watch.hpp"

#include <algorithm>

#include "base/world.hpp"
#include "kernels/launch/launch.hpp"

namespace sharpwave {
namespace {

/// A step crosses at most this many cells.
constexpr int rim_width = 3;

/// The energy of the cell averages is not quite that of the waves, so a stable scheme may raise it
/// a little. Superbee turns a sine into a square wave, which has twice the energy.
double margin_of(const Scheme& scheme) {
  if (!scheme.is_classic()) return 1.02;
  return scheme.limiter == Limiter::superbee ? 2 : 1.1;
}

struct SumOf {
  Borrowed<double> values;
  SHARPWAVE_INLINE void operator()(Offset n, double& sum) const { sum += values(n); }
};

}  // namespace

std::optional<std::string> stable_setting(const Problem& problem) {
  const Model& model = problem.model;
  const Scheme& scheme = problem.scheme;
  if (!model.has_energy || !problem.material_varies()) return std::nullopt;
  if (scheme.is_classic()) {
    if (scheme.limiter == model.default_limiter) return std::nullopt;
    return "scheme.limiter = \"" + name_of(model.default_limiter, limiter_names) + '"';
  }
  if (scheme.reconstruction == model.default_reconstruction ||
      scheme.reconstruction == Reconstruction::balanced)
    return std::nullopt;
  return "scheme.reconstruction = \"" +
         name_of(model.default_reconstruction, reconstruction_names) + '"';
}

EnergyWatch::EnergyWatch(const Problem& problem, const Boundaries& boundaries, const Box& block,
                         const Kernels& kernels, const Field& q, const Field& material)
    : grid_(problem.grid),
      kernels_(kernels),
      block_(block),
      whole_{{0, 0, 0}, grid_.cells},
      inside_(whole_),
      job_{q, material, problem.has_capacity, 0, {}, {}},
      margin_(margin_of(problem.scheme)) {
  Offset count = 0;
  for (int side = 0; side < 2 * grid_.dimension; ++side) {
    const BoundaryKind kind = boundaries[side].kind;
    if (kind == BoundaryKind::wall || kind == BoundaryKind::periodic) continue;
    const int axis = side / 2;
    Box rim = whole_;
    if (side % 2 == 0) {
      rim.end[axis] = inside_.begin[axis] = rim_width;
    } else {
      rim.begin[axis] = inside_.end[axis] = grid_.cells[axis] - rim_width;
    }
    rims_.push_back({side, rim, count});
    count += own_part(rim).extent().product();
  }
  income_ = Kokkos::View<double*>("energy income", count);

  noise_ = (problem.scheme.is_single() ? 1e-9 : 1e-24) * total(EnergyJob::energy, whole_);
  job_.level = background(EnergyJob::compression, EnergyJob::compliance);
  for (int axis = 0; axis < grid_.dimension; ++axis) {
    if (boundaries[2 * axis].kind == BoundaryKind::wall ||
        boundaries[2 * axis + 1].kind == BoundaryKind::wall)
      continue;  // nothing drifts through it
    job_.drift[axis] =
        background(static_cast<EnergyJob::Term>(EnergyJob::momentum_x + axis), EnergyJob::mass);
  }
  first_ = total(EnergyJob::energy, inside_);
  lowest_ = margin_ * first_;
  excess();
}

double EnergyWatch::background(EnergyJob::Term amount, EnergyJob::Term weight) {
  double amounts = rims_.empty() ? total(amount, whole_) : 0;
  double weights = rims_.empty() ? total(weight, whole_) : 0;
  for (const Rim& rim : rims_) {
    amounts += total(amount, rim.cells);
    weights += total(weight, rim.cells);
  }
  return amounts / weights;
}

void EnergyWatch::after_step(const Field& q, double dt) {
  job_.q = q;
  for (const Rim& rim : rims_) {
    job_.cells = own_part(rim.cells);
    const int axis = rim.side / 2;
    kernels_.add_income(
        job_, rim.side, dt / grid_.spacing(axis),
        Borrowed<double>(income_.data() + rim.first, job_.cells.extent().product()));
  }
}

std::optional<double> EnergyWatch::excess() {
  const double energy = total(EnergyJob::energy, inside_);
  const double income = total_income();
  // The stencil spreads a trace of any wave, even of one that leaves through a rim.
  noise_ = std::max(noise_, 1e-3 * (rims_.empty() ? energy : total(EnergyJob::energy, whole_)));
  if (!(energy <= lowest_ + income + noise_)) {
    return energy / std::max(std::min(first_, lowest_) + income, noise_);
  }
  // An instability may also rise from waves that have died down.
  lowest_ = std::min(lowest_, 1.5 * margin_ * energy - income);
  return std::nullopt;
}

Box EnergyWatch::own_part(const Box& cells) const {
  Box part{};
  for (int axis = 0; axis < 3; ++axis) {
    const int size = block_.extent()[axis];
    part.begin[axis] = std::clamp(cells.begin[axis] - block_.begin[axis], 0, size);
    part.end[axis] = std::clamp(cells.end[axis] - block_.begin[axis], part.begin[axis], size);
  }
  return part;
}

double EnergyWatch::total(EnergyJob::Term term, const Box& cells) {
  job_.cells = own_part(cells);
  double sum = kernels_.sum_energy(job_, term);
  world::add_up(&sum, 1);
  return sum;
}

double EnergyWatch::total_income() const {
  if (rims_.empty()) return 0;
  double sum = sum_each("sharpwave::income", static_cast<Offset>(income_.size()), SumOf{income_});
  world::add_up(&sum, 1);
  return sum;
}

}  // namespace sharpwave
