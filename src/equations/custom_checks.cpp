// What the host checks of a `custom` equation's states. It needs no compiler for that.
#include <fmt/format.h>

#include <cmath>

#include "equations/custom_system.hpp"
#include "equations/eigenvalues.hpp"
#include "formula/calculus.hpp"
#include "formula/program.hpp"

namespace sharpwave {
namespace {

/// Of the largest speed. An eigenvalue that is repeated k times is only known to the kth root of
/// round-off, and so small a breach does no harm.
constexpr double speed_tolerance = 1e-3;

/// An expression as a function of a cell. The host calls it from one thread.
class CellFunction {
 public:
  CellFunction(const Expression& expression, const CustomSystem& system, int axis)
      : program_(expression, system.inputs()), materials_(system.materials) {
    for (int v = 0; v < system.variables; ++v) order_.push_back(rotated(v, system.vector, axis));
  }

  void run(const double* q, const double* material) {
    double* input = program_.input(0);
    for (const int v : order_) *input++ = q[v];
    std::copy_n(material, materials_, input);
    program_.run();
  }

  double operator[](int n) { return *program_.output(n); }

 private:
  Program program_;
  int materials_;
  std::vector<int> order_;
};

/// ∂f/∂q + A, row by row.
Expression jacobian(const CustomSystem& system, const CustomSystem::Direction& direction) {
  Graph graph;
  const Terms inputs = graph.inputs(system.inputs());
  Terms entries = graph.insert(direction.matrix, inputs);
  for (int column = 0; column < system.variables; ++column) {
    const Terms slopes = derivatives(graph, direction.flux, inputs, column);
    for (int row = 0; row < system.variables; ++row) {
      Term& entry = entries[row * system.variables + column];
      entry = entry + slopes[row];
    }
  }
  return graph.extract(entries);
}

/// How the eigenvalues of a matrix break their bounds; empty if they do not.
std::string breach(const std::vector<double>& matrix, double slowest, double fastest,
                   double rounding) {
  const auto values = eigenvalues(matrix);
  double scale = std::max(std::abs(slowest), std::abs(fastest));
  for (const auto value : values) scale = std::max(scale, std::abs(value));
  const double margin = speed_tolerance * scale + rounding;
  if (slowest > fastest + margin)
    return fmt::format("are {:.6g} and {:.6g}, but the slowest must come first", slowest, fastest);
  double worst = 0;
  double excess = margin;
  for (const auto value : values) {
    if (std::abs(value.imag()) > margin) {
      return fmt::format(
          "cannot hold, as the system is not hyperbolic: it has the complex wave "
          "speed {:.6g} ± {:.6g}i",
          value.real(), std::abs(value.imag()));
    }
    // What stands still at a face, such as a bed, needs no bound.
    const double beyond = std::max(slowest - value.real(), value.real() - fastest);
    if (beyond > excess && std::abs(value) > margin) {
      excess = beyond;
      worst = value.real();
    }
  }
  if (excess == margin) return "";
  return fmt::format(
      "are {:.6g} and {:.6g}, but the Jacobian of the system has a wave of speed {:.6g}", slowest,
      fastest, worst);
}

/// Whether a Jacobian obeys J(σq) = -σ J(q) σ at one state, where σ reverses the odd variables.
bool mirrors_at(CellFunction& jacobian, std::vector<double> q, const std::vector<double>& material,
                const std::vector<double>& rotated_signs, unsigned odd) {
  const auto size = static_cast<int>(q.size());
  std::vector<double> expected;
  jacobian.run(q.data(), material.data());
  for (int n = 0; n < size * size; ++n)
    expected.push_back(-rotated_signs[n / size] * rotated_signs[n % size] * jacobian[n]);
  for (int v = 0; v < size; ++v) q[v] *= (odd >> v & 1U) != 0 ? -1 : 1;
  jacobian.run(q.data(), material.data());
  double largest = 0;
  for (int n = 0; n < size * size; ++n) {
    // An entry that is 0 but for round-off is judged by the others.
    if (std::isfinite(expected[n])) largest = std::max(largest, std::abs(expected[n]));
  }
  for (int n = 0; n < size * size; ++n) {
    if (std::abs(jacobian[n] - expected[n]) > 1e-6 * std::abs(expected[n]) + 1e-14 * largest)
      return false;
  }
  return true;
}

}  // namespace

bool has_mirror_image(const CustomSystem& system, int axis, unsigned odd) {
  CellFunction matrix(jacobian(system, system.directions[axis]), system, axis);
  const auto arbitrary = [](int n) { return 1 + std::fmod(n * std::sqrt(2.0), 1.0); };
  std::vector<double> q;
  std::vector<double> signs;
  for (int v = 0; v < system.variables; ++v) {
    q.push_back(arbitrary(1 + v));
    signs.push_back((odd >> rotated(v, system.vector, axis) & 1U) != 0 ? -1 : 1);
  }
  // One field of the material may be a flow, which vanishes at the wall.
  for (int flow = -1; flow < system.materials; ++flow) {
    std::vector<double> material(system.materials);
    for (int m = 0; m < system.materials; ++m) material[m] = m == flow ? 0 : arbitrary(40 + m);
    if (mirrors_at(matrix, q, material, signs, odd)) return true;
  }
  return false;
}

void add_host_checks(Model& model, const CustomSystem& system) {
  std::vector<CellFunction> bounds;
  std::vector<CellFunction> jacobians;
  Names keys;
  for (const CustomSystem::Direction& direction : system.directions) {
    const auto axis = static_cast<int>(bounds.size());
    bounds.emplace_back(direction.speeds, system, axis);
    jacobians.emplace_back(jacobian(system, direction), system, axis);
    keys.push_back(direction.speeds_origin.describe());
  }
  const int size = system.variables;
  const auto is_finite = [](double value) { return std::isfinite(value); };

  model.is_valid = [=, test = CellFunction(system.directions[0].admissible, system, 0)](
                       const double* q, const double* material) mutable {
    test.run(q, material);
    return std::all_of(q, q + size, is_finite) && test[0] > 0;
  };
  model.speeds = [bounds, has_vector = system.vector >= 0](const double* q, const double* material,
                                                           int axis) mutable {
    CellFunction& s = bounds[axis];
    s.run(q, material);
    const double flow = 0.5 * std::abs(s[0] + s[1]);
    const double sound = 0.5 * std::abs(s[1] - s[0]);
    return has_vector ? std::array{flow, sound} : std::array{flow + sound, 0.0};  // as Custom::hll
  };
  model.exceeded_speeds = [=](const double* q, const double* material,
                              const std::string& place) mutable -> std::optional<std::string> {
    std::vector<double> matrix(static_cast<std::size_t>(size) * size);
    for (std::size_t axis = 0; axis < bounds.size(); ++axis) {
      bounds[axis].run(q, material);
      jacobians[axis].run(q, material);
      for (int n = 0; n < size * size; ++n) matrix[n] = jacobians[axis][n];
      const double slowest = bounds[axis][0];
      const double fastest = bounds[axis][1];
      std::string fault;
      if (!is_finite(slowest + fastest)) {
        fault = "are not finite";
      } else if (std::ranges::all_of(matrix, is_finite)) {
        // At a sonic point all speeds are round-off.
        std::vector<double> nearby(q, q + size);
        for (double& value : nearby) value *= 1 + 1e-12;
        bounds[axis].run(nearby.data(), material);
        fault =
            breach(matrix, slowest, fastest, std::fmax(std::abs(bounds[axis][0] - slowest), 0.0));
      }
      if (!fault.empty())
        return fmt::format("{}: in {}, the bounds along {} {}", keys[axis], place, axis_names[axis],
                           fault);
    }
    return std::nullopt;
  };
}

}  // namespace sharpwave
