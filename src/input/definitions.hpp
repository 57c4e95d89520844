// The [define] table, and the formulas that may use it.
#pragma once

#include <map>
#include <set>
#include <string>

#include "formula/formula.hpp"
#include "problem/setting.hpp"

namespace sharpwave {

class Definitions {
 public:
  Definitions() = default;
  /// Formulas may use `externals` by their names, as they do the table's data.
  explicit Definitions(const Setting& table, const Externals& externals = {});
  Definitions(const Definitions&) = delete;  // settings may point to it
  Definitions& operator=(const Definitions&) = delete;

  /// Data files cannot be named until this is known.
  void set_grid(const Grid& grid) { grid_ = grid; }

  /// A definition of the same name wins.
  void add_constant(const std::string& name, double value);

  bool has(const std::string& name) const { return entries_.count(name) != 0; }

  /// Checks a number, a formula or a { file = ... } of a time series, which may use `inputs`.
  Formula compile(const Setting& setting, const Names& inputs) const;

  /// The same, but a { file = ... } is a field over the grid.
  Formula compile_field(const Setting& setting, const Names& inputs) const;

  /// The value of a number, or of a formula of constants such as "2 * pi".
  double constant(const Setting& setting) const;

  /// A copy in which all numbers may be given so.
  Setting with_constants(Setting setting) const;

  /// Checks the definitions that no formula has used too, and gives notice of such an override.
  /// `inputs` are all that exist.
  void check_all(Names inputs) const;

 private:
  class Reader;
  std::map<std::string, Setting> entries_;
  Grid grid_;
  mutable std::set<std::string> used_;
  mutable std::map<std::string, Node> data_;  // of the definitions whose files have been read
};

}  // namespace sharpwave
