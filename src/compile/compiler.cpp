#include "compile/compiler.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <set>
#include <sstream>
#include <thread>

#include "base/errors.hpp"
#include "base/interrupt.hpp"
#include "compile/digest.hpp"
#include "compile/toolchain.hpp"

extern char** environ;

namespace sharpwave {
namespace {

namespace fs = std::filesystem;

/// The name in an #include, or nothing.
std::string included_name(std::string_view line) {
  line = trim(line);
  if (line.empty() || line[0] != '#' || trim(line.substr(1)).rfind("include", 0) != 0) return "";
  const std::size_t begin = line.find_first_of("\"<") + 1;
  return std::string(line.substr(begin, line.find_first_of("\">", begin) - begin));
}

/// The digest of a text and of the files that it includes, as far as they are in these folders.
std::string digest_with_includes(const std::string& text, const Path& own_folder,
                                 const std::vector<Path>& folders, std::set<Path>& seen) {
  std::string all = text;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    const std::string name = included_name(line);
    for (std::size_t n = 0; !name.empty() && n <= folders.size(); ++n) {
      std::error_code missing;
      const Path path = fs::canonical((n == 0 ? own_folder : folders[n - 1]) / name, missing);
      if (missing || !seen.insert(path).second) continue;
      all += digest_with_includes(read_bytes(path).value_or(""), path.parent_path(), folders, seen);
    }
  }
  return digest(all);
}

/// The build's compiler, or one of its name on the PATH; empty if there is neither.
Path find_compiler(Path built_with = toolchain().compiler) {
  if (built_with.is_absolute() && access(built_with.c_str(), X_OK) == 0) return built_with;
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    Path candidate = Path(folder) / built_with.filename();
    if (candidate.is_absolute() && access(candidate.c_str(), X_OK) == 0) return candidate;
  }
  return {};
}

/// The compiler with its flags. nvcc and hipcc pass their arguments through a shell, so every path
/// gets a plain name in the working folder.
Names prepare_command(const Path& folder) {
  const Toolchain& tools = toolchain();
  Names command{find_compiler().string(), "-Isharpwave"};
  fs::create_symlink(tools.headers(), folder / "sharpwave");
  command.insert(command.end(), tools.flags.begin(), tools.flags.end());
  command.insert(command.end(), tools.warnings.begin(), tools.warnings.end());
  if (!tools.host_compiler.empty())
    command.insert(command.end(), {"-ccbin", find_compiler(tools.host_compiler).string()});
  for (int n = 0; const Path& include : tools.system_includes) {
    command.insert(command.end(), {"-isystem", fmt::format("system{}", n++)});
    fs::create_symlink(include, folder / command.back());
  }
  return command;
}

/// Runs a command in a folder, with its output in the file `log` there. Returns the wait status.
int run_in(const Path& folder, const Names& command) {
  // The script is fixed: the folder and the command reach it as arguments. Without HIP_PLATFORM,
  // hipcc would pick nvcc where there is one.
  Names words{"/bin/sh", "-c",
              R"(cd "$0" && export HIP_PLATFORM=amd TMPDIR=. && exec "$@" >log 2>&1 </dev/null)",
              folder.string()};
  words.insert(words.end(), command.begin(), command.end());
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);  // so that all of it can be stopped
  pid_t child = 0;
  errno = posix_spawn(&child, arguments[0], nullptr, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  if (errno != 0) fail_on_file("start", command[0]);

  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (is_interrupted()) kill(-child, SIGKILL);
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  stop_if_interrupted();
  return status;
}

/// The compiler's first errors, with the user's files under their own names.
std::string first_errors(const std::string& log, const Path& header) {
  Names errors;
  Names others;
  std::istringstream lines(log);
  for (std::string line; std::getline(lines, line) && errors.size() < 4;) {
    if (line.rfind("./", 0) == 0) line.erase(0, 2);
    if (line.rfind(user_header, 0) == 0) {
      line.replace(0, std::string(user_header).size(), header.string());
    } else if (line.rfind("user/", 0) == 0) {
      line.replace(0, 4, header.parent_path().string());
    }
    const bool is_error = line.find("error") != std::string::npos;
    if (is_error || others.size() < 4) (is_error ? errors : others).push_back(line.substr(0, 600));
  }
  return join(errors.empty() ? others : errors, "\n  ");
}

}  // namespace

std::string key_of(const ModuleSource& source) {
  const Path headers = toolchain().headers();
  std::set<Path> seen;
  std::string all =
      toolchain().identity + digest_with_includes(source.code, headers, {headers}, seen);
  if (!source.header.empty()) {
    const Path folder = source.header.parent_path();
    all += digest_with_includes(read_bytes(source.header).value_or(""), folder, {headers, folder},
                                seen);
  }
  return digest(all);
}

std::string digest_of_header(const Path& header) {
  std::set<Path> seen;
  return digest_with_includes(read_bytes(header).value_or(""), header.parent_path(),
                              {header.parent_path()}, seen);
}

void require_compiler(const ModuleSource& source) {
  const Toolchain& tools = toolchain();
  const bool lacks_host =
      !tools.host_compiler.empty() && find_compiler(tools.host_compiler).empty();
  if (!find_compiler().empty() && !lacks_host) return;
  throw ResourceError(fmt::format(
      "{} is not compiled yet, and there is no compiler ({}) here. Run `sharpwave compile` on this "
      "problem where there is one, with the same cache",
      source.label, lacks_host ? tools.host_compiler : tools.compiler));
}

std::optional<ModuleSource> common_part(const ModuleSource& source) {
  const Toolchain& tools = toolchain();
  std::set<Path> seen;
  digest_with_includes(source.code, tools.headers(), {tools.headers()}, seen);
  if (!seen.contains(fs::weakly_canonical(tools.headers() / tools.common_header))) return {};
  return ModuleSource{"the common header", "#include \"" + tools.common_header + "\"\n"};
}

Path precompile(const ModuleSource& common, const Path& folder) {
  write_atomically(folder / "common.hpp", common.code);
  Names command = prepare_command(folder);
  command.insert(command.end(), {"-c", "common.hpp", "-o", "common.hpp.gch"});
  if (run_in(folder, command) != 0) throw ResourceError("cannot precompile " + common.label);
  return folder / "common.hpp.gch";
}

std::string compile(const ModuleSource& source, const Path& folder, const Path& precompiled) {
  // nvcc gives a shell the name of its working folder, between double quotes.
  if (fs::canonical(folder).string().find_first_of("$`\"\\\n") != std::string::npos)
    return compile(source, TemporaryFolder("/tmp/sharpwave_").path(), precompiled);
  Names command = prepare_command(folder);
  if (const auto common = common_part(source)) {
    write_atomically(folder / "common.hpp", common->code);
    if (!precompiled.empty()) fs::create_symlink(precompiled, folder / "common.hpp.gch");
    command.insert(command.end(), {"-include", "common.hpp", "-Werror=invalid-pch"});
  }
  if (!source.header.empty()) {
    fs::create_symlink(source.header, folder / user_header);
    fs::create_symlink(source.header.parent_path(), folder / "user");
    command.push_back("-Iuser");
  }
  write_atomically(folder / "module.cpp", source.code);
  command.insert(command.end(), {"module.cpp", "-o", "module.so"});

  const int status = run_in(folder, command);
  if (auto bytes = read_bytes(folder / "module.so"); bytes && status == 0) return *bytes;
  const std::string errors = first_errors(read_bytes(folder / "log").value_or(""), source.header);
  if (!source.header.empty() && errors.find("error") != std::string::npos &&
      errors.find("cannot execute") == std::string::npos)
    throw InputError(fmt::format("{} does not compile:\n  {}", source.label, errors));
  throw ResourceError(fmt::format(
      "{} is not compiled yet, and the compiler ({}) {} here. Run `sharpwave compile` on this "
      "problem where it works, with the same cache. It said:\n  {}",
      source.label, command[0], WIFSIGNALED(status) ? "was killed" : "fails", errors));
}

}  // namespace sharpwave
