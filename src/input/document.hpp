// The TOML text of a problem, with the overrides of the command line applied.
#pragma once

#include <memory>
#include <string>

#include "problem/setting.hpp"

namespace sharpwave {

class Document {
 public:
  /// `file` names the text in messages.
  Document(const std::string& text, const std::string& file);
  ~Document();

  /// Applies "dotted.key=value". A value that is not TOML is taken as text, since shells eat
  /// quotes.
  void set(const std::string& assignment);

  Setting root() const;

 private:
  struct Table;
  std::unique_ptr<Table> table_;
  std::string file_;
};

/// A TOML file that is no problem.
Setting read_toml(const std::filesystem::path& file);

}  // namespace sharpwave
