// The formulas of a problem file.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "data/time_series.hpp"
#include "problem/setting.hpp"

namespace sharpwave {

/// A formula's inputs begin with x, y, z and t. The cell's material and state follow, if it may
/// use them. An input that it may not use has an empty name.
constexpr int time_input = 3;
constexpr int first_cell_input = 4;

/// A checked formula, with the definitions that it needs.
struct Formula {
  Origin origin;
  Names inputs;
  std::vector<bool> uses;  // for each input

  struct Step {
    std::string name;
    std::string text;
    std::shared_ptr<const TimeSeries> series;  // if set, it is applied to the text's value
  };
  /// Each uses only those before it. The last is the formula itself.
  std::vector<Step> steps;

  bool has_step(const std::string& name) const;
  /// Whether it uses anything that can make a jump or a kink.
  bool has_breaks() const;
};

/// The [define] table.
class Definitions {
 public:
  Definitions() = default;
  explicit Definitions(const Setting& table);

  bool has(const std::string& name) const { return entries_.count(name) != 0; }
  const Setting& at(const std::string& name) const { return entries_.at(name); }

  /// Checks a number, a formula or a { file = ... } of a time series, which may use `inputs`.
  Formula compile(const Setting& setting, const Names& inputs) const;

  /// The value of a number, or of a formula of constants such as "2 * pi".
  double constant(const Setting& setting) const;

  /// Checks the definitions that no formula uses too. `inputs` are all that exist.
  void check_all(Names inputs) const;

 private:
  void add_steps(const Setting& setting, const std::string& name, Formula& formula,
                 Names& pending) const;

  std::map<std::string, Setting> entries_;
};

/// Evaluates one formula. Each thread needs its own.
class Evaluator {
 public:
  explicit Evaluator(const Formula& formula);
  Evaluator(Evaluator&& other) noexcept;
  Evaluator& operator=(Evaluator&& other) noexcept;
  ~Evaluator();

  const Formula& formula() const { return formula_; }
  double& input(int index) { return values_[index]; }
  double operator()();
  double at(const Point& position) {
    std::copy(position.begin(), position.end(), values_.begin());
    return (*this)();
  }

 private:
  struct Step;
  Formula formula_;
  std::vector<double> values_;  // the inputs, then the steps
  std::vector<Step> steps_;     // those that depend on an input
};

}  // namespace sharpwave
