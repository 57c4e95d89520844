#include "support/program.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "build_paths.hpp"
#include "io/run_folder.hpp"
#include "run/snapshot.hpp"

namespace sharpwave::test {

std::string contents(const Path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

double json_number(const std::string& json, const std::string& key) {
  return nlohmann::json::parse(json).at(key).get<double>();
}

Fields read_csv(const Path& path) {
  std::ifstream file(path);
  Names header;
  Fields columns;
  for (std::string line; std::getline(file, line);) {
    Names cells;
    std::istringstream stream(line);
    for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
    for (std::size_t n = 0; n < header.size(); ++n)
      columns[header[n]].push_back(std::strtod(cells.at(n).c_str(), nullptr));
    if (header.empty()) header = cells;
  }
  return columns;
}

Fields read_frame(const Path& path) {
  const Hdf5File file(path, Hdf5File::Mode::read);
  Fields fields;
  for (const std::string& name : file.members("state")) fields[name] = file.read("state/" + name);
  return fields;
}

ProgramTest::ProgramTest() {
  std::string pattern = (std::filesystem::temp_directory_path() / "sharpwave_XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) fail_on_file("make", pattern);
  folder_ = pattern;
}

ProgramTest::~ProgramTest() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void ProgramTest::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
}

void ProgramTest::expect_same_run(const std::string& a, const std::string& b) const {
  ASSERT_FALSE(frames_in(path(a)).empty());
  ASSERT_EQ(frames_in(path(a)), frames_in(path(b)));
  for (const int number : frames_in(path(a))) {
    const Hdf5File one(path(a) / file_names::frame(number), Hdf5File::Mode::read);
    const Hdf5File other(path(b) / file_names::frame(number), Hdf5File::Mode::read);
    for (const char* name :
         {"time", "steps", "rejected_steps", "safeguarded_faces", "restart_events"}) {
      EXPECT_EQ(one.number_attribute(name), other.number_attribute(name))
          << name << " of frame " << number;
    }
    ASSERT_EQ(field_datasets(one), field_datasets(other));
    for (const std::string& name : field_datasets(one) + Names{"x"}) {
      // A map of arrivals holds NaN where nothing has arrived.
      const bool may_lack_values =
          name.starts_with("arrival/") || name.starts_with("max/") || name.starts_with("min/");
      const auto same = [&](double x, double y) {
        return x == y || (may_lack_values && std::isnan(x) && std::isnan(y));
      };
      const Values first = one.read(name);
      const Values second = other.read(name);
      EXPECT_TRUE(std::equal(first.begin(), first.end(), second.begin(), second.end(), same))
          << name << " of frame " << number;
    }
  }
  for (const char* name : {file_names::gauges, file_names::totals, file_names::index}) {
    EXPECT_TRUE(contents(path(a) / name) == contents(path(b) / name)) << name;
  }
}

void ProgramTest::await(const std::string& name) const {
  // A kernel may have to be compiled first, which can take nvcc minutes on a busy machine.
  for (int waited = 0; waited < 300'000 && !std::filesystem::exists(path(name)); ++waited)
    usleep(1000);
}

Names ProgramTest::program() { return {SHARPWAVE_PROGRAM}; }

pid_t ProgramTest::start(const Names& command, const std::function<void()>& in_child) const {
  Names words = command;
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  std::fflush(nullptr);
  const pid_t process = fork();
  if (process != 0) return process;

  const std::string log = fmt::format("log_{}", getpid());
  if (chdir(folder_.c_str()) == 0 && std::freopen((log + ".out").c_str(), "w", stdout) != nullptr &&
      std::freopen((log + ".err").c_str(), "w", stderr) != nullptr) {
    if (in_child) in_child();
    execvp(arguments[0], arguments.data());
  }
  _exit(127);
}

Outcome ProgramTest::wait_for(pid_t process) const {
  int status = 0;
  rusage usage{};
  wait4(process, &status, 0, &usage);
  const std::string log = fmt::format("log_{}", process);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), contents(path(log + ".out")),
          contents(path(log + ".err")), 1024.0 * static_cast<double>(usage.ru_maxrss)};
}

Outcome ProgramTest::sharpwave(const Names& arguments,
                               const std::function<void()>& in_child) const {
  return wait_for(start(program() + arguments, in_child));
}

Outcome ProgramTest::sharpwave_on_threads(int threads, const Names& arguments) const {
  return sharpwave(arguments, [&] {
    setenv("OMP_NUM_THREADS", std::to_string(threads).c_str(), 1);
    setenv("OMP_WAIT_POLICY", "passive", 1);
  });
}

}  // namespace sharpwave::test
