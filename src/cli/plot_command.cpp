// Hands `plot` over to the Python package in python/.
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>

#include "cli/commands.hpp"
#include "compile/toolchain.hpp"

namespace sharpwave {
namespace {

/// Runs a command, with no shell between, and returns its exit code.
int execute(Names words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  pid_t process = 0;
  int status = 0;
  if (posix_spawnp(&process, pointers[0], nullptr, nullptr, pointers.data(), environ) != 0 ||
      waitpid(process, &status, 0) < 0) {
    return resource_failure;
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : resource_failure;
}

/// The system's modules belong to the system's interpreter, which need not be first on the path.
std::string find_python() {
  const char* chosen = std::getenv("SHARPWAVE_PYTHON");
  const std::string probe =
      "import importlib.util as u; exit(not all(map(u.find_spec, ['h5py', 'matplotlib'])))";
  for (const std::string& python :
       chosen != nullptr ? Names{chosen} : Names{"python3", "/usr/bin/python3"}) {
    if (execute({python, "-c", probe}) == 0) return python;
  }
  throw ResourceError(
      "plot needs Python 3 with h5py and matplotlib: use ./quickstart plot, or name such a Python "
      "in SHARPWAVE_PYTHON");
}

}  // namespace

int plot_command(const Arguments& arguments, const Catalog& /*catalog*/) {
  const Path script = toolchain().shared("python") / "plot.py";
  if (!std::filesystem::exists(script)) throw ResourceError("cannot find " + script.string());
  // Python asks this program for derived fields. That of a bundle needs its launcher.
  const bool is_bundled = program_folder().filename() == "libexec";
  const Path program = is_bundled ? toolchain().home / "bin/sharpwave" : Path(arguments.program);
  Names command{find_python(), "-B", script.string(), program.string()};
  command.insert(command.end(), arguments.passed_on.begin(), arguments.passed_on.end());
  return execute(command);
}

}  // namespace sharpwave
