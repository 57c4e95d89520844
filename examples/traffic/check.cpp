// Checks the Riemann solver on random states.
#include <iostream>

#include "traffic.hpp"

int main() {
  const auto draw = [](std::mt19937_64& random) {
    std::uniform_real_distribution<double> unit(0, 1);
    return road::Traffic::Side<double>{{unit(random)}, {0.5 + unit(random)}};
  };
  const auto failures = sharpwave::RiemannChecks<road::Traffic>{{}, draw}.failures();
  for (const std::string& property : failures) std::cout << "fails: " << property << '\n';
  return failures.empty() ? 0 : 1;
}
