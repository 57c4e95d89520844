// How the work of a command ends its process.
#pragma once

#include <functional>
#include <string>

namespace sharpwave {

enum ExitCode {
  done = 0,
  bad_input = 2,
  numerical_failure = 3,
  resource_failure = 4,
  unfinished = 5
};

/// What `work` returns, or else the code of its error, which this prints.
int exit_code_of(const std::function<int()>& work);

struct ProcessResult {
  int code;
  std::string text;
};

/// Runs work in a copy of a lone rank that has not started Kokkos, and brings back its text.
ProcessResult in_own_process(const std::function<std::string()>& work);

}  // namespace sharpwave
