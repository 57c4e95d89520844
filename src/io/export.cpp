#include "io/export.hpp"

#include <fmt/format.h>

#include "io/frame.hpp"
#include "io/ownership.hpp"
#include "io/run_folder.hpp"

namespace sharpwave {
namespace {

constexpr const char* patch_start = "1 patch_number\n1 AMR_level\n";

/// For each component, its values with x running fastest.
using Components = std::vector<std::vector<double>>;

struct Frame {
  int number;
  double time;
  Grid grid;
  Components q;
  const Components& aux;
};

Components read_components(const Hdf5File& file, const std::string& group, const Names& names) {
  Components components;
  for (const std::string& name : names) {
    mention_damage(file, group + name);
    components.push_back(file.read(group + name));
  }
  return components;
}

/// Replaces those fields of the material that move, and says whether there are any.
bool update_material(const Hdf5File& frame, const Names& names, Components& material) {
  const Names moving = frame.members("material");
  for (std::size_t m = 0; m < names.size(); ++m) {
    if (index_of(moving, names[m]) >= 0) material[m] = frame.read("material/" + names[m]);
  }
  return !moving.empty();
}

std::string ascii_patch(const Grid& grid, const Components& components) {
  std::string text = patch_start;
  for (int axis = 0; axis < grid.dimension; ++axis)
    text += fmt::format("{} m{}\n", grid.cells[axis], axis_names[axis]);
  for (int axis = 0; axis < grid.dimension; ++axis)
    text += fmt::format("{:.16e} {}low\n", grid.lower[axis], axis_names[axis]);
  for (int axis = 0; axis < grid.dimension; ++axis)
    text += fmt::format("{:.16e} d{}\n", grid.spacing(axis), axis_names[axis]);
  text += '\n';
  for (Offset n = 0; n < grid.cells.product(); ++n) {
    for (const auto& values : components)
      fmt::format_to(std::back_inserter(text), " {: .16e}", values.at(n));
    text += '\n';
    if (grid.dimension >= 2 && (n + 1) % grid.cells[0] == 0) text += '\n';
    if (grid.dimension == 3 && (n + 1) % (Offset{grid.cells[0]} * grid.cells[1]) == 0) text += '\n';
  }
  return text;
}

void write_ascii(const Frame& frame, const Path& folder, bool is_first, bool material_moves) {
  const auto path = [&](char kind, int number) {
    return folder / fmt::format("fort.{}{:04}", kind, number);
  };
  write_atomically(path('q', frame.number), ascii_patch(frame.grid, frame.q));
  // Readers fall back on the material of frame 0.
  if (is_first && !frame.aux.empty())
    write_atomically(path('a', 0), ascii_patch(frame.grid, frame.aux));
  if (material_moves) write_atomically(path('a', frame.number), ascii_patch(frame.grid, frame.aux));
  write_atomically(path('t', frame.number),
                   fmt::format("{:.16e} time\n{} num_eqn\n1 nstates\n{} num_aux\n{} num_dim\n0 "
                               "num_ghost\nascii file_format\n",
                               frame.time, frame.q.size(), frame.aux.size(), frame.grid.dimension));
}

/// Shaped (component, nx, ny, nz): the transpose of ours.
void write_transposed(Hdf5File& file, const std::string& dataset, const Grid& grid,
                      const Components& components) {
  Shape shape{std::ssize(components)};
  shape.insert(shape.end(), grid.cells.entries, grid.cells.entries + grid.dimension);
  std::vector<double> values;
  for (const auto& component : components) {
    for_cells({{0, 0, 0}, {grid.cells[2], grid.cells[1], grid.cells[0]}}, [&](const Index3& kji) {
      values.push_back(
          component.at(kji[2] + grid.cells[0] * (kji[1] + Offset{grid.cells[1]} * kji[0])));
    });
  }
  file.write(dataset, shape, values);
}

void write_hdf5(const Frame& frame, const Path& folder) {
  const Grid& grid = frame.grid;
  Hdf5File file(folder / fmt::format("claw{:04}.hdf", frame.number), Hdf5File::Mode::create);
  file.set_attribute("source", std::string(export_mark));
  write_transposed(file, "patch1/q", grid, frame.q);
  if (!frame.aux.empty()) write_transposed(file, "patch1/aux", grid, frame.aux);
  const auto set = [&](const std::string& name, const auto& value) {
    file.set_attribute(name, value, "patch1");
  };
  set("t", frame.time);
  set("num_eqn", static_cast<std::int64_t>(frame.q.size()));
  set("num_aux", static_cast<std::int64_t>(frame.aux.size()));
  set("patch_index", std::int64_t{1});
  set("level", std::int64_t{1});
  set("dimensions", Names(axis_names.begin(), axis_names.begin() + grid.dimension));
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const std::string name = axis_names[axis];
    set(name + ".num_cells", std::int64_t{grid.cells[axis]});
    set(name + ".lower", grid.lower[axis]);
    set(name + ".upper", grid.upper[axis]);
    set(name + ".delta", grid.spacing(axis));
  }
  file.commit();
}

/// Clawpack pads its numbers with blanks, and we do not.
bool is_own_export(const Path& path) {
  if (path.extension() == ".hdf") return is_exported_hdf5(path);
  return begins_with(path, patch_start) ||
         first_bytes(path, 200).find("\n1 nstates\n") != std::string::npos;
}

/// Frames left from a longer export would pass for a part of this one.
void clear_export(const Path& folder, ExportFormat format, bool overwrite) {
  const char* pattern =
      format == ExportFormat::clawpack ? "fort[.][qta][0-9]+" : "claw[0-9]+[.]hdf";
  std::vector<Path> frames;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (match(entry.path().filename().string(), pattern).empty()) continue;
    require_replaceable(entry.path(), is_own_export(entry.path()));
    frames.push_back(entry.path());
  }
  if (!frames.empty() && !overwrite)
    throw InputError(folder.string() +
                     " already holds such frames; add --overwrite to replace them");
  for (const Path& path : frames) std::filesystem::remove(path);
}

}  // namespace

int export_run(const Path& run, ExportFormat format, const Path& folder, bool overwrite) {
  const std::vector<int> numbers = frames_in(run);
  if (numbers.empty()) throw InputError(run.string() + " holds no frames");
  const Hdf5File material(run / file_names::material);
  const Names fields = split_at(material.text_attribute("fields"), ' ');
  Components aux = read_components(material, "material/", fields);
  const FolderLock lock(folder);
  clear_export(folder, format, overwrite);
  for (const int number : numbers) {
    const Hdf5File file(run / file_names::frame(number));
    const bool material_moves = update_material(file, fields, aux);
    const Frame frame{
        number, file.number_attribute("time"), read_header(file),
        read_components(file, "state/", split_at(file.text_attribute("variables"), ' ')), aux};
    if (format == ExportFormat::clawpack) {
      write_ascii(frame, folder, number == numbers.front(), material_moves);
    } else {
      write_hdf5(frame, folder);
    }
  }
  return static_cast<int>(numbers.size());
}

}  // namespace sharpwave
