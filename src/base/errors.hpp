// The ways in which the library fails. Only the command line prints them and exits.
#pragma once

#include <stdexcept>
#include <string>

namespace sharpwave {

/// The problem or the command is wrong (exit code 2).
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The solution cannot be carried further (exit code 3).
struct NumericalError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A file or a device failed (exit code 4).
struct ResourceError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A signal asked for a stop where there is nothing to save (exit code 5).
struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted before the first step") {}
};

/// Where a piece of input came from.
struct Origin {
  std::string file;
  int line = 0;  // 0 if there is none
  std::string key;

  /// "file:line: key"
  std::string describe() const {
    return file + (line > 0 ? ":" + std::to_string(line) : "") + (key.empty() ? "" : ": " + key);
  }

  [[noreturn]] void refuse(const std::string& reason) const {
    throw InputError(describe() + ": " + reason);
  }
};

}  // namespace sharpwave
