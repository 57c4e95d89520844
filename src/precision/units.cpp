#include "precision/units.hpp"

#include <cmath>

#include "boundary/forcing_size.hpp"
#include "fields/face_velocities.hpp"
#include "grid/extent.hpp"
#include "kernels/grid/face_velocity.hpp"

namespace sharpwave {
namespace {

double largest_size(const HostField& field, int first, int end) {
  double size = 0;
  for (int c = first; c < end; ++c) size = std::max(size, extent_of(field, c).size());
  return size;
}

double power_of_two(double size, double if_zero = 1) {
  return std::ldexp(1.0, std::ilogb(size > 0 ? size : if_zero));
}

/// For a size that is only a guess. A restart with a later end then makes the same one, as a rule.
double coarse_power(double size, double if_zero) {
  return std::ldexp(1.0,
                    16 * static_cast<int>(std::lround(std::log2(size > 0 ? size : if_zero) / 16)));
}

/// The initial state may be empty, or hold only the tail of a wave that is yet to come.
double unit_for(double initial, double driven, double if_zero) {
  return initial > 1e-6 * driven ? power_of_two(initial) : coarse_power(driven, if_zero);
}

double driven_depth(const Drive& drive, double g) {
  const double critical = std::cbrt(drive.variables[1] * drive.variables[1] / g);
  return std::max({drive.variables[0], critical, drive.velocity * drive.velocity / g});
}

/// Each of these sets the units of an equation's own fields, and returns that of speed.

double scale_water(const Problem& problem, const HostField& material, const HostField& q,
                   Units& units) {
  const double deepest = extent_of(q, 0).most;
  const double depth =
      unit_for(deepest, driven_depth(measure_drive(problem, material, q), problem.model.gravity),
               problem.grid.spacing(0));
  const double speed = power_of_two(std::sqrt(problem.model.gravity * depth));
  for (Unit& unit : units.state) unit = {depth * speed};
  units.state[0] = {depth};
  // Measured from the surface, a bed is as exact as the depth over it, whatever its altitude.
  const Extent surface = extent_of(q.block, [&](const Index3& cell) {
    return q(0, cell) == deepest ? deepest + material(0, cell) : HUGE_VAL;
  });
  units.material[0] = {depth, surface.least};
  units.numbers[0] *= depth / (speed * speed);
  // The drag is g n² |hu| / h^(7/3).
  if (problem.has_friction)
    units.material.back() = {std::pow(depth, 7.0 / 6) / (speed * std::sqrt(units.length))};
  return speed;
}

double scale_gas(const HostField& q, Units& units) {
  const double density = power_of_two(extent_of(q, 0).middle());
  const double speed =
      power_of_two(std::sqrt(extent_of(q, q.layout.components - 1).middle() / density));
  for (Unit& unit : units.state) unit = {density * speed};
  units.state.front() = {density};
  units.state.back() = {density * speed * speed};
  return speed;
}

/// A medium of sound, and the units of its variables for a unit of pressure.
struct SoundScales {
  double density, speed;
  bool is_solid;  // with strain and momentum for pressure and velocity, and K for c

  SoundScales(const Model& model, const HostField& material)
      : density(power_of_two(extent_of(material, 0).middle())),
        speed(extent_of(material, 1).middle()),
        is_solid(model.modulus_powers[1] == 1) {
    speed = power_of_two(is_solid ? std::sqrt(speed / density) : speed);
  }

  double modulus() const { return density * speed * speed; }
  double first() const { return is_solid ? 1 / modulus() : 1; }
  double others() const { return 1 / (is_solid ? speed : density * speed); }
  double amplitude(const HostField& q) const {
    return std::max(largest_size(q, 0, 1) / first(),
                    largest_size(q, 1, q.layout.components) / others());
  }
  double amplitude(const Drive& drive) const {
    const double motion = *std::max_element(drive.variables.begin() + 1, drive.variables.end());
    return std::max({drive.variables[0] / first(), motion / others(), drive.pressure,
                     density * speed * drive.velocity});
  }
};

double scale_sound(const Problem& problem, const HostField& material, const HostField& q,
                   Units& units) {
  const SoundScales sound(problem.model, material);
  double pressure =
      unit_for(sound.amplitude(q), sound.amplitude(measure_drive(problem, material, q)),
               1 / std::sqrt(sound.first() * sound.others()));
  if (sound.is_solid) {  // the numbers are whether the law is exponential, and β
    if (units.numbers[0] != 0) pressure = 1;
    units.numbers[1] *= pressure;
  }
  for (Unit& unit : units.state) unit = {pressure * sound.others()};
  units.state[0] = {pressure * sound.first()};
  units.material[0] = {sound.density};
  units.material[1] = {sound.is_solid ? sound.modulus() : sound.speed};
  return sound.speed;
}

double unit_of_scalar(const Problem& problem, const HostField& material, const HostField& q,
                      double if_zero) {
  return unit_for(largest_size(q, 0, 1), measure_drive(problem, material, q).variables[0], if_zero);
}

double scale_tracer(const Problem& problem, const HostField& material, const HostField& q,
                    Units& units) {
  const int dimension = problem.grid.dimension;
  const double speed =
      power_of_two(largest_size(material, 0, dimension), units.length / problem.time.end);
  units.state[0] = {unit_of_scalar(problem, material, q, 1)};
  for (int axis = 0; axis < dimension; ++axis) {
    const auto of_flow = [&](FlowField field) -> Unit& {
      return units.material[flow_component(dimension, axis, field)];
    };
    units.material[axis] = {speed};
    of_flow(FlowField::lower_velocity) = of_flow(FlowField::upper_velocity) = {speed};
    of_flow(FlowField::split_gain) = {speed / units.length};
  }
  return speed;
}

}  // namespace

Units choose_units(const Problem& problem, const HostField& material, const HostField& q) {
  const Model& model = problem.model;
  Units units{std::vector<Unit>(model.num_variables()),
              std::vector<Unit>(stored_materials(problem)), 1, 1, model.code.numbers};
  // Nothing tells the dimensions of a user's own variables.
  if (!problem.scheme.is_single() || !model.formulas.empty()) return units;
  units.length = power_of_two(problem.grid.spacing(0));
  double speed = 0;
  if (model.medium == Medium::water) {
    speed = scale_water(problem, material, q, units);
  } else if (model.medium == Medium::gas) {
    speed = scale_gas(q, units);
  } else if (model.carries_sound()) {
    speed = scale_sound(problem, material, q, units);
  } else if (model.has_face_velocities) {
    speed = scale_tracer(problem, material, q, units);
  } else {  // in Burgers' equation the variable is the speed
    speed = unit_of_scalar(problem, material, q, units.length / problem.time.end);
    units.state[0] = {speed};
  }
  units.time = units.length / speed;
  return units;
}

std::array<double, 2> faint_values(const Problem& problem, const HostField& material,
                                   const HostField& q) {
  constexpr double share = 1e-30;
  const auto sets_state = [](const Event& event) { return !event.state.empty(); };
  // These may bring waves of quite another size.
  if (!problem.source.empty() || !problem.model.formulas.empty() ||
      std::any_of(problem.events.begin(), problem.events.end(), sets_state))
    return {};
  if (problem.model.has_face_velocities || problem.model.has_shores())
    return {share * largest_size(q, 0, 1), 0};
  if (!problem.model.carries_sound()) return {};
  const SoundScales sound(problem.model, material);
  const double pressure = share * sound.amplitude(q);
  return {pressure * sound.first(), pressure * sound.others()};
}

}  // namespace sharpwave
