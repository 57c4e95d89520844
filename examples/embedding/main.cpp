// Sets up a problem with no file, steps it, and reads the state.
#include <cmath>
#include <iostream>
#include <sharpwave.hpp>

int main() {
  const sharpwave::Runtime runtime;
  const sharpwave::Names settings{"equation.name = 'advection'",
                                  "grid = { lower = [0], upper = [1], cells = [100] }",
                                  "material.u = 1",
                                  "initial.q = 'sin(2 * pi * x)'",
                                  "boundary.all = 'periodic'",
                                  "time.end = 1"};
  sharpwave::Solver solver(sharpwave::parse_problem("", sharpwave::built_in_equations(), settings));

  const std::vector<double> before = solver.values("q");
  while (solver.time() < 1) solver.step(1);
  const std::vector<double> after = solver.values("q");

  double change = 0;
  for (std::size_t i = 0; i < after.size(); ++i)
    change = std::max(change, std::abs(after[i] - before[i]));
  std::cout << "After one lap, in " << solver.clock().steps << " steps, q differs by " << change
            << '\n';
  return change < 1e-5 ? 0 : 1;
}
