#include "clawpack/identities.hpp"

#include <algorithm>
#include <cmath>

namespace sharpwave {
namespace {

/// A sum of vectors, which knows the size of its terms.
class Balance {
 public:
  explicit Balance(std::size_t variables) : sum_(variables), size_(variables) {}

  void add(double factor, const double* terms) {
    for (std::size_t v = 0; v < sum_.size(); ++v) {
      sum_[v] += factor * terms[v];
      size_[v] += std::abs(factor * terms[v]);
    }
  }

  /// The bound leaves room for constants of single precision in the routine.
  bool is_zero() const {
    const double largest = *std::ranges::max_element(size_);
    for (std::size_t v = 0; v < sum_.size(); ++v) {
      if (!(std::abs(sum_[v]) <= 1e-6 * size_[v] + 1e-12 * largest)) return false;
    }
    return true;
  }

 private:
  std::vector<double> sum_, size_;
};

void add_fluctuations(const Answer& answer, std::size_t variables, Balance& balance) {
  balance.add(-1, &answer.numbers[0]);
  balance.add(-1, &answer.numbers[variables]);
}

/// Adds 1 for each identity that holds.
void tally(const CellPair& pair, const Answer& answer, const RowSizes& sizes, Identities& found) {
  const std::size_t variables = sizes.variables;
  const double* const speeds = &answer.numbers[2 * variables];
  std::vector<double> jump(variables);
  for (std::size_t v = 0; v < std::min(variables, pair.left.q.size()); ++v)
    jump[v] = pair.right.q[v] - pair.left.q[v];
  Balance of_jump(variables);
  Balance of_q_waves(variables);
  of_jump.add(-1, jump.data());
  add_fluctuations(answer, variables, of_q_waves);
  Balance of_f_waves = of_q_waves;
  for (int p = 0; p < sizes.waves; ++p) {
    const double* const wave = speeds + sizes.waves + p * variables;
    of_jump.add(1, wave);
    of_q_waves.add(speeds[p], wave);
    of_f_waves.add(1, wave);
    for (std::size_t v = 0; v < variables; ++v) {
      found.transport += std::abs(speeds[p] * wave[v]);
      if (wave[v] == 0) continue;
      if (p + 1 == sizes.waves) found.last_wave_is_zero = false;
      if (v + 1 == variables) found.last_variable_is_still = false;
    }
  }
  if (speeds[sizes.waves - 1] != 0) found.last_wave_is_zero = false;
  if (answer.numbers[variables - 1] != 0 || answer.numbers[2 * variables - 1] != 0)
    found.last_variable_is_still = false;
  const bool suits_q_waves = of_jump.is_zero() || of_q_waves.is_zero();
  if (suits_q_waves && !of_f_waves.is_zero()) found.suits_only_q_waves = true;
  if (!suits_q_waves && of_f_waves.is_zero()) found.suits_only_f_waves = true;
  found.waves_make_jump += of_jump.is_zero() ? 1 : 0;
  found.q_waves_make_change += of_q_waves.is_zero() ? 1 : 0;
  found.f_waves_make_change += of_f_waves.is_zero() ? 1 : 0;
}

bool moves_anything(const Answer& answer, std::size_t variables) {
  const double* const fluctuations = answer.numbers.data();
  return std::any_of(fluctuations, fluctuations + 2 * variables, [](double x) { return x != 0; });
}

constexpr double Identities::*all_identities[] = {
    &Identities::waves_make_jump, &Identities::q_waves_make_change,
    &Identities::f_waves_make_change, &Identities::conserves};

}  // namespace

bool Identities::improve_on(const Identities& other) const {
  bool gains = false;
  for (const auto identity : all_identities) {
    // Made-up states may be dry or sonic, where a solver does something else, so a few do not
    // count.
    if (this->*identity < other.*identity - 0.25) return false;
    gains = gains || (this->*identity >= 0.4 && other.*identity <= 0.1);
  }
  return gains;
}

Identities measure_identities(Trial& trial, const TrialProblems& problems) {
  const RowSizes& sizes = trial.sizes();
  Identities found;
  int loops = 0;
  for (const auto& loop : problems.loops) {
    std::vector<Answer> answers;
    for (const CellPair& pair : loop) answers.push_back(trial.solve(pair, 2));
    if (!std::ranges::all_of(answers, std::mem_fn(&Answer::is_finite)) ||
        !moves_anything(answers[0], sizes.variables)) {
      continue;
    }
    ++loops;
    tally(loop[0], answers[0], sizes, found);
    Balance around(sizes.variables);
    for (const Answer& answer : answers) add_fluctuations(answer, sizes.variables, around);
    found.conserves += around.is_zero() ? 1 : 0;
  }
  for (const auto identity : all_identities) found.*identity /= std::max(loops, 1);
  return found;
}

}  // namespace sharpwave
