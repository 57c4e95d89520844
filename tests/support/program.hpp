// Running the program as a user does, in a folder of its own.
#pragma once

#include <sys/types.h>

#include <functional>
#include <string>

#include "support/solve.hpp"

namespace sharpwave::test {

struct Outcome {
  int code;  // the exit code, or minus the signal that ended the process
  std::string out;
  std::string err;
  double peak_bytes;
};

std::string contents(const Path& path);
/// The number under a key of a flat JSON object.
double json_number(const std::string& json, const std::string& key);
/// The columns of a CSV file of numbers.
Fields read_csv(const Path& path);
/// The state in a frame.
Fields read_frame(const Path& path);

/// Gives each test an empty folder, which is the working directory of what it starts.
class ProgramTest : public testing::Test {
 protected:
  ProgramTest();
  ~ProgramTest() override;

  Path path(const std::string& name) const { return folder_ / name; }
  void write(const std::string& name, const std::string& bytes) const;

  /// Runs build/sharpwave. `in_child` is called in the new process, just before the program.
  Outcome sharpwave(const Names& arguments, const std::function<void()>& in_child = {}) const;
  Outcome sharpwave_on_threads(int threads, const Names& arguments) const;

  /// Expects two runs' folders to hold the same frames, gauges and totals, to the bit.
  void expect_same_run(const std::string& a, const std::string& b) const;
  /// Waits until a file exists.
  void await(const std::string& name) const;

  static Names program();
  pid_t start(const Names& command, const std::function<void()>& in_child = {}) const;
  Outcome wait_for(pid_t process) const;

 private:
  Path folder_;
};

}  // namespace sharpwave::test
