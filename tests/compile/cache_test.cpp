// The cache of kernels, and what becomes of a run when the compiler or the cache fails.
#include "compile/cache.hpp"

#include <sys/stat.h>

#include <csignal>
#include <fstream>

#include "build_paths.hpp"
#include "compile/module.hpp"
#include "compile/toolchain.hpp"
#include "support/problems.hpp"
#include "support/program.hpp"

namespace sharpwave::test {
namespace {

using testing::Not;

class Cache : public ProgramTest {
 protected:
  Cache() {
    setenv("SHARPWAVE_CACHE", path("cache").c_str(), 1);
    write("p.toml", advection_1d);
  }
  ~Cache() override { setenv("SHARPWAVE_CACHE", SHARPWAVE_BUILD_CACHE, 1); }

  static ModuleSource returning(const std::string& value, const Path& header = {}) {
    return {"a test",
            (header.empty() ? "" : fmt::format("#include \"{}\"\n", user_header)) +
                "extern \"C\" int sharpwave_entry() { return " + value + "; }\n",
            header};
  }
  static int call(const ModuleSource& source) { return entry_of<int (*)()>(source)(); }

  /// A copy of the program whose compiler is ./compiler, with more lines in its toolchain.
  Names copy_of_program(const std::string& more = "") const {
    std::filesystem::create_directories(path("lib/sharpwave"));
    write("lib/sharpwave/toolchain", contents(toolchain().home / "lib/sharpwave/toolchain") +
                                         "compiler " + path("compiler").string() + "\n" + more);
    if (!std::filesystem::exists(path("sharpwave"))) {
      std::filesystem::copy_file(SHARPWAVE_PROGRAM, path("sharpwave"));
      std::filesystem::create_symlink(toolchain().home / "include", path("include"));
    }
    return {path("sharpwave").string()};
  }

  /// A compiler that notes each call, and then does what it is told.
  void set_compiler(const std::string& action) const {
    write("compiler", fmt::format("#!/bin/sh\necho >>'{}'\n{}\n", path("calls").string(), action));
    chmod(path("compiler").c_str(), 0700);
  }

  /// Without a precompiled header, so that each call of the compiler is for a kernel.
  Names plain_program(const std::string& more = "") const {
    return copy_of_program("precompile\n" + more);
  }

  const Names run_{"run", "p.toml", "--no-output", "--set", "scheme.method=classic"};
};

TEST_F(Cache, ADamagedEntryIsCompiledAgain) {
  const ModuleSource source = returning("42");
  const std::string key = key_of(source);
  const std::string whole = contents(fill_cache(source, key));
  std::string flipped = whole;
  flipped[whole.size() / 2] ^= 1;
  const ModuleSource other = returning("7");
  for (const std::string& bytes : {std::string(), whole.substr(0, whole.size() / 2), flipped,
                                   contents(fill_cache(other, key_of(other)))}) {
    write("cache/" + key + ".so", bytes);
    EXPECT_FALSE(is_compiled(source));
  }
  EXPECT_EQ(call(source), 42);
  EXPECT_TRUE(is_compiled(source));
}

TEST_F(Cache, AChangeInAnIncludedFileMakesANewModule) {
  write("outer.hpp", "#include \"inner.hpp\"\n");
  for (const int value : {1, 2}) {
    write("inner.hpp", fmt::format("constexpr int answer = {};\n", value));
    EXPECT_EQ(call(returning("answer", path("outer.hpp"))), value);
  }
}

TEST_F(Cache, PathsAreNeverTakenForCommandsOrCode) {
  const std::string name = "a b\"; touch hit; '$(touch hit)`touch hit` -o\n#error\\";
  std::filesystem::create_directory(path(name));
  setenv("SHARPWAVE_CACHE", path(name + "/cache").c_str(), 1);
  write(name + "/" + name, "constexpr int answer = 3;\n");
  EXPECT_EQ(call(returning("answer", path(name + "/" + name))), 3);
  for (const auto& entry : std::filesystem::recursive_directory_iterator(path("")))
    EXPECT_NE(entry.path().filename(), "hit");
}

TEST_F(Cache, IsTheUsersAlone) {
  EXPECT_EQ(call(returning("1")), 1);
  EXPECT_EQ(std::filesystem::status(path("cache")).permissions(),
            std::filesystem::perms::owner_all);
  chmod(path("cache").c_str(), 0777);
  EXPECT_THAT(message_of<ResourceError>([] { call(returning("1")); }),
              HasSubstr("anyone may write"));
}

TEST_F(Cache, CheckNeedsNoCompilerAndARunSaysThatItDoes) {
  for (const char* name : {"sod", "brio_wu", "rayleigh_taylor", "softening_medium"}) {
    const Names check{"check", source_path(fmt::format("problems/{}.toml", name))};
    EXPECT_EQ(wait_for(start(copy_of_program() + check)).code, 0) << name;
  }
  const Outcome outcome = wait_for(start(copy_of_program() + run_));
  EXPECT_EQ(outcome.code, 4);
  EXPECT_THAT(outcome.err,
              testing::AllOf(HasSubstr("no compiler"), HasSubstr("sharpwave compile")));
}

TEST_F(Cache, CtrlCStopsTheCompiler) {
  set_compiler("sleep 600");
  const pid_t process = start(copy_of_program() + run_);
  await("calls");
  kill(process, SIGINT);
  EXPECT_EQ(wait_for(process).code, 5);
}

TEST_F(Cache, SurvivesAKillAndCompilesOnceForSeveralRuns) {
  set_compiler("echo half >module.so; kill -9 $PPID");
  EXPECT_EQ(wait_for(start(plain_program() + run_)).code, -SIGKILL);

  set_compiler(fmt::format("exec '{}' \"$@\"", toolchain().compiler));
  const Names command = plain_program() + run_;
  for (const pid_t process : {start(command), start(command), start(command)}) {
    const Outcome outcome = wait_for(process);
    EXPECT_EQ(outcome.code, 0) << outcome.err;
  }
  EXPECT_EQ(contents(path("calls")), "\n\n");
  for (const auto& entry : std::filesystem::directory_iterator(path("cache")))
    EXPECT_FALSE(entry.is_directory()) << entry.path();

  // Now it runs with no compiler, whatever the numbers, but not with other flags.
  std::filesystem::remove(path("compiler"));
  const Outcome cached = wait_for(start(command + Names{"--set", "material.u=2"}));
  EXPECT_EQ(cached.code, 0) << cached.err;
  EXPECT_THAT(cached.err, Not(HasSubstr("compiling")));
  EXPECT_EQ(wait_for(start(plain_program("flags -O2\n") + run_)).code, 4);
}

/// The copy of the program has no shipped kernels, and so no precompiled header.
class LongPrecompiledHeader : public Cache {
 protected:
  void SetUp() override {
    if (toolchain().common_header.empty()) GTEST_SKIP() << "this compiler precompiles nothing";
  }

  std::vector<Path> cached(const std::string& extension) const {
    std::vector<Path> found;
    for (const auto& entry : std::filesystem::directory_iterator(path("cache"))) {
      if (entry.path().extension() == extension) found.push_back(entry);
    }
    return found;
  }

  /// Compiles the kernel anew after `action`, and returns its bytes. ./read lists its headers.
  std::string kernel_with(const std::string& action = "") const {
    set_compiler(fmt::format(
        "{}\ncase $* in *module.cpp*) exec '{}' -H \"$@\" 2>'{}';; esac\nexec '{}' \"$@\"", action,
        toolchain().compiler, path("read").string(), toolchain().compiler));
    const Outcome outcome = wait_for(start(copy_of_program() + run_));
    EXPECT_EQ(outcome.code, 0) << outcome.err;
    const Path kernel = cached(".so").at(0);
    std::string bytes = contents(kernel);
    std::filesystem::remove(kernel);
    return bytes;
  }

  bool was_used() const { return contents(path("read")).starts_with("! "); }
};

TEST_F(LongPrecompiledHeader, ChangesNoByteOfAKernelWhateverBecomesOfIt) {
  const std::string plain = kernel_with("case $* in *.gch) exit 1;; esac");
  EXPECT_THAT(cached(".gch"), testing::IsEmpty());
  EXPECT_TRUE(kernel_with() == plain);
  EXPECT_FALSE(was_used());
  EXPECT_TRUE(kernel_with() == plain);
  EXPECT_TRUE(was_used());
  EXPECT_THAT(contents(path("read")), Not(HasSubstr("Kokkos_View.hpp")));

  // A damaged one is never read, but replaced.
  const Path header = cached(".gch").at(0);
  std::fstream(header).seekp(static_cast<std::streamoff>(file_size(header) / 2)) << "damage";
  EXPECT_TRUE(kernel_with() == plain);
  EXPECT_FALSE(was_used());

  // One that the compiler refuses, as after its update, goes.
  EXPECT_TRUE(kernel_with("[ -e common.hpp.gch ] && set -- -D_GLIBCXX_ASSERTIONS \"$@\"") == plain);
  EXPECT_THAT(cached(".gch"), testing::IsEmpty());
}

}  // namespace
}  // namespace sharpwave::test
