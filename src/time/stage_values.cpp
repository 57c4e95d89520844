#include "time/stage_values.hpp"

namespace sharpwave {

std::vector<StageWeights> stage_weights(const Integrator& integrator) {
  constexpr int sixths = signal_samples - 1;
  std::vector<StageWeights> stages(integrator.size());
  for (int k = 0; k < signal_samples; ++k) {
    // The method advances a polynomial in time, whose rate of change is its derivative.
    std::array<Seven, register_count> registers{};
    const auto at = [&](Register name) -> Seven& { return registers[static_cast<int>(name)]; };
    at(Register::start) = lagrange_polynomial(k, 0);
    for (std::size_t number = 0; number < integrator.size(); ++number) {
      const StageRule& rule = integrator[number];
      const Seven from = at(rule.from);
      stages[number].sample = static_cast<int>(std::lround(sixths * rule.time));
      stages[number].weights[k] = from[0];
      for (int n = 0; n < signal_samples; ++n) {
        const double rate = n < sixths ? (n + 1) * from[n + 1] : 0;
        at(rule.to)[n] = rule.euler_weight * (from[n] + sixths * rule.step * rate) +
                         rule.saved_weight * at(Register::saved)[n] +
                         (1 - rule.euler_weight - rule.saved_weight) * at(Register::start)[n];
      }
    }
  }
  return stages;
}

}  // namespace sharpwave
