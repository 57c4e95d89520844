#include "cli/exit_code.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <iostream>
#include <thread>

#include "base/errors.hpp"
#include "base/files.hpp"
#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/world.hpp"

namespace sharpwave {
namespace {

int report(const std::string& message, ExitCode code) {
  return world::fail("sharpwave: " + message, code);
}

}  // namespace

int exit_code_of(const std::function<int()>& work) {
  try {
    const int code = work();
    return std::cout.flush() ? code : report("cannot write to standard output", resource_failure);
  } catch (const InputError& error) {
    return report(error.what(), bad_input);
  } catch (const NumericalError& error) {
    return report(error.what(), numerical_failure);
  } catch (const Interrupted& error) {
    return report(error.what(), unfinished);
  } catch (const std::bad_alloc&) {
    return report("out of memory", resource_failure);
  } catch (const std::exception& error) {
    return report(error.what(), resource_failure);
  }
}

ProcessResult in_own_process(const std::function<std::string()>& work) {
  const TemporaryFolder folder(temporary_place() / "sharpwave_");
  const Path result = folder.path() / "result";
  std::cout.flush();
  release_threads();
  const pid_t child = fork();
  if (child < 0) fail_on_file("start", "a process");
  if (child == 0) {
    _exit(exit_code_of([&] {
      write_atomically(result, work());
      return done;
    }));
  }
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (is_interrupted()) kill(child, SIGTERM);
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  if (!WIFEXITED(status))
    throw ResourceError(std::string("a process ended by a signal: ") + strsignal(WTERMSIG(status)));
  return {WEXITSTATUS(status), read_bytes(result).value_or("")};
}

}  // namespace sharpwave
