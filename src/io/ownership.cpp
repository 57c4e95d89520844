#include "io/ownership.hpp"

#include <fmt/format.h>

#include "base/notice.hpp"
#include "io/export.hpp"
#include "io/hdf5_file.hpp"
#include "io/log_file.hpp"
#include "io/run_folder.hpp"
#include "io/xdmf.hpp"

namespace sharpwave {
namespace {

enum class Author { sharpwave, other, unknown };

/// xarray copies our attributes into what it saves, but netCDF-C then adds its own.
bool bears_mark(const Hdf5File& file, const std::string& attribute) {
  return file.has_attribute(attribute) && !file.has_attribute("_NCProperties");
}

Author author_of_hdf5(const Path& path) {
  try {
    return bears_mark(Hdf5File(path), "sharpwave_version") ? Author::sharpwave : Author::other;
  } catch (const ResourceError&) {
    return Author::unknown;
  }
}

/// The frames, the newest first, after the checkpoint and before the material.
std::vector<Path> hdf5_files_in(const Path& folder) {
  std::vector<Path> paths{folder / file_names::checkpoint};
  const std::vector<int> numbers = frames_in(folder);
  for (auto number = numbers.rbegin(); number != numbers.rend(); ++number)
    paths.push_back(folder / file_names::frame(*number));
  paths.push_back(folder / file_names::material);
  return paths;
}

bool is_own_summary(const Path& path) {
  return begins_with(path, R"({"status":)") &&
         first_bytes(path, 400).find("\"safeguarded_faces\":") != std::string::npos;
}

/// What the files that can tell say about those that cannot: the logs, and damaged HDF5.
struct EarlierRun {
  bool exists = false;
  bool has_gauges = false;
};

EarlierRun earlier_run_in(const Path& folder) {
  EarlierRun run{is_own_summary(folder / file_names::summary)};
  for (Path record = folder / file_names::problem; is_taken(record);
       record = next_record_name(record)) {
    if (!begins_with(record, problem_mark) || !is_taken(folder / file_names::lock)) continue;
    run.exists = true;
    run.has_gauges =
        run.has_gauges || read_bytes(record).value_or("").find("[[gauge]]") != std::string::npos;
  }
  for (const int number : frames_in(folder)) {
    try {
      const Hdf5File frame(folder / file_names::frame(number));
      return {true, frame.number_attribute("restart_gauge_bytes") > 0};
    } catch (const ResourceError&) {  // the next may be whole
    }
  }
  return run;
}

bool is_own_log(const Path& path, bool is_expected) {
  const std::string start = first_bytes(path, 100);
  return is_expected && std::filesystem::is_regular_file(path) &&
         (start.empty() || start.starts_with("time,"));
}

/// One that the user has changed is kept. The newest snapshot tells what it held.
void clear_log(const Path& folder, const char* name, const std::string& attribute) {
  LogMark mark;
  for (const Path& path : hdf5_files_in(folder)) {
    try {
      const Hdf5File file(path);
      mark.bytes = static_cast<std::int64_t>(file.number_attribute(attribute + "_bytes"));
      mark.checksum = static_cast<std::int64_t>(file.number_attribute(attribute + "_checksum"));
    } catch (const ResourceError&) {  // the next may be whole
    }
    if (mark.bytes > 0) break;
  }
  const Path log = folder / name;
  if (is_taken(log) && !is_as_written(log, mark))
    notice(fmt::format("{} has been changed, and is kept as {}", log.string(),
                       set_aside(log).string()));
  std::filesystem::remove(log);
}

}  // namespace

const InputFile* input_at(const Path& path, const std::vector<InputFile>& inputs) {
  for (const InputFile& input : inputs) {
    if (is_same_file(path, input.path)) return &input;
  }
  return nullptr;
}

void require_replaceable(const Path& path, bool is_own, const std::vector<InputFile>& inputs) {
  if (!is_taken(path)) return;
  if (const InputFile* input = input_at(path, inputs)) {
    throw InputError(
        fmt::format("{} is an input ({}), and would be replaced; choose another --out, "
                    "or read a copy of it",
                    path.string(), input->key));
  }
  if (!is_own) {
    throw InputError(
        fmt::format("{} would be replaced, but it is not Sharpwave's output in that "
                    "place; move it, or choose another --out",
                    path.string()));
  }
}

bool begins_with(const Path& path, std::string_view text) {
  return first_bytes(path, text.size()) == text;
}

bool is_exported_hdf5(const Path& path) {
  try {
    const Hdf5File file(path);
    return bears_mark(file, "source") && file.text_attribute("source").starts_with(export_mark);
  } catch (const ResourceError&) {
    return false;
  }
}

void require_safe_folder(const Path& folder, const Problem& problem, bool is_restart) {
  const EarlierRun run = earlier_run_in(folder);
  const auto require = [&](const char* name, bool is_own) {
    require_replaceable(folder / name, is_own, problem.inputs);
  };
  for (const Path& path : hdf5_files_in(folder)) {
    if (is_taken(path))
      require_replaceable(path, run.exists && author_of_hdf5(path) != Author::other,
                          problem.inputs);
  }
  require(file_names::summary, is_own_summary(folder / file_names::summary));
  require(file_names::index, begins_with(folder / file_names::index, xdmf_start));
  // A restart looks at the logs more closely, and keeps what it does not recognise.
  const bool continues = is_restart && run.exists && holds_frames(folder);
  require(file_names::totals, continues || is_own_log(folder / file_names::totals, run.exists));
  const bool owns_gauges = is_own_log(folder / file_names::gauges, run.has_gauges);
  if (owns_gauges || !problem.gauges.empty())
    require(file_names::gauges, owns_gauges || (continues && run.has_gauges));
}

void clear_run(const Path& folder) {
  const bool owns_gauges =
      is_own_log(folder / file_names::gauges, earlier_run_in(folder).has_gauges);
  std::filesystem::remove(folder / file_names::index);
  if (owns_gauges) clear_log(folder, file_names::gauges, "restart_gauge");
  clear_log(folder, file_names::totals, "restart_totals");
  // In this order a crash leaves the beginning of a whole run.
  for (const Path& path : hdf5_files_in(folder)) {
    if (is_taken(path) && author_of_hdf5(path) == Author::unknown) set_aside_as_damaged(path);
    std::filesystem::remove(path);
  }
  std::filesystem::remove(folder / file_names::summary);
}

std::string signed_record(const std::string& text) {
  Checksum sum;
  sum.add(0, text);
  return fmt::format("{}\n# checksum {:012x}\n", text, sum.value);
}

bool is_unchanged_record(const Path& path) {
  const std::string text = read_bytes(path).value_or("");
  return text == signed_record(text.substr(0, text.rfind("\n# checksum ")));
}

Path next_record_name(const Path& record) { return Path(record).replace_extension("as_run.toml"); }

}  // namespace sharpwave
