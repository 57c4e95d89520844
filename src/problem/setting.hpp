// A value of a problem file, which knows where it stood and refuses to be read as the wrong type.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/errors.hpp"
#include "base/text.hpp"

namespace sharpwave {

struct Setting {
  enum class Type { absent, integer, real, text, flag, list, table, date };

  Type type = Type::absent;
  Origin origin;
  std::string name;          // the last part of the key
  bool is_override = false;  // from --set
  double number_value = 0;
  std::string text_value;
  std::vector<Setting> children;  // of a list or a table
  /// If set, number() takes a formula such as "5/3" too, for as long as the problem is being read.
  std::function<double(const Setting&)> evaluate;

  bool given() const { return type != Type::absent; }
  bool is_number() const { return type == Type::integer || type == Type::real; }

  /// The entry of a table, in any letter case. One that is absent still has its place and key.
  Setting operator[](std::string_view key) const;

  /// Refuses every other key of a table, suggesting the nearest.
  void allow_only(const Names& keys) const;

  double number() const;
  double positive_number() const;
  std::int64_t integer(std::int64_t least, std::int64_t most) const;
  bool flag() const;
  // These return copies, since they are often called on the temporary that [] gives.
  std::string text() const;
  std::vector<Setting> list() const;
  /// The entries of a table; none if it is absent.
  std::vector<Setting> entries() const;

  /// The tables of a [[list]]; none if it is absent.
  std::vector<Setting> tables() const;

  /// The position of the text among `options`, in any letter case.
  int choice(const Names& options) const;
  int choice(const Names& options, int if_absent) const {
    return given() ? choice(options) : if_absent;
  }

  [[noreturn]] void refuse(const std::string& reason) const { origin.refuse(reason); }
  [[noreturn]] void expected(const std::string& what) const;
};

}  // namespace sharpwave
