#include "compile/toolchain.hpp"

#include <fstream>
#include <sstream>

#include "base/errors.hpp"

namespace sharpwave {
namespace {

const char* given_home = "";
const char* const toolchain_file = "lib/sharpwave/toolchain";

Path find_home() {
  const Path beside = program_folder();
  for (const Path& home : {Path(given_home), beside, beside.parent_path(), Path(build_folder())}) {
    std::error_code ignored;
    if (!home.empty() && std::filesystem::exists(home / toolchain_file, ignored)) return home;
  }
  throw ResourceError(std::string("cannot find ") + toolchain_file + " in or above " +
                      beside.string() + "; move a build or a package only as a whole");
}

/// What this machine's first processor is and can do.
std::string processor() {
  std::ifstream file("/proc/cpuinfo");
  std::string text;
  for (std::string line; std::getline(file, line) && !line.empty();) {
    for (const char* key : {"model", "flags", "Features", "CPU part"}) {
      if (line.rfind(key, 0) == 0) text += line;
    }
  }
  return text;
}

Toolchain read_toolchain() {
  Toolchain tools;
  tools.home = find_home();
  std::istringstream lines(read_bytes(tools.home / toolchain_file).value_or(""));
  for (std::string line; std::getline(lines, line);) {
    const std::string key = line.substr(0, line.find(' '));
    std::string value(trim(line.substr(key.size())));
    if (value.rfind("@HOME@", 0) == 0) value.replace(0, 6, tools.home.string());
    if (key == "identity") tools.identity += value + "\n";
    if (key == "compiler") tools.compiler = value;
    if (key == "host_compiler") tools.host_compiler = value;
    if (key == "precompile") tools.common_header = value;
    if (key == "include" && !value.empty()) tools.system_includes.emplace_back(value);
    if (key != "flags" && key != "warnings") continue;
    Names& list = key == "flags" ? tools.flags : tools.warnings;
    std::istringstream words(value);
    for (std::string word; words >> word;)
      list.push_back(word.rfind("SHELL:", 0) == 0 ? word.substr(6) : word);
  }
  tools.identity += join(tools.flags, " ") + tools.common_header;
  if (tools.identity.find("=native") != std::string::npos) tools.identity += processor();
  return tools;
}

}  // namespace

const Toolchain& toolchain() {
  static const Toolchain tools = read_toolchain();
  return tools;
}

void set_home(const char* folder) { given_home = folder; }

}  // namespace sharpwave
