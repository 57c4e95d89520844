// The [define] table, and the formulas that may use it.
#pragma once

#include <map>
#include <string>

#include "formula/formula.hpp"
#include "problem/setting.hpp"

namespace sharpwave {

class Definitions {
 public:
  Definitions() = default;
  explicit Definitions(const Setting& table);

  bool has(const std::string& name) const { return entries_.count(name) != 0; }

  /// Checks a number, a formula or a { file = ... } of a time series, which may use `inputs`.
  Formula compile(const Setting& setting, const Names& inputs) const;

  /// The value of a number, or of a formula of constants such as "2 * pi".
  double constant(const Setting& setting) const;

  /// Checks the definitions that no formula uses too. `inputs` are all that exist.
  void check_all(Names inputs) const;

 private:
  class Reader;
  std::map<std::string, Setting> entries_;
};

}  // namespace sharpwave
