#include "data/open.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>
#include <memory>

#include "data/table.hpp"
#include "io/frame.hpp"

namespace sharpwave {
namespace {

std::string first_bytes(const std::string& path) {
  std::string bytes(4, '\0');
  std::ifstream(path, std::ios::binary).read(bytes.data(), 4);
  return bytes;
}

std::string choose_dataset(const Hdf5File& hdf5, const DataFile& file) {
  if (!file.dataset.empty()) {
    if (!hdf5.has(file.dataset))
      Origin{file.path, 0, ""}.refuse(fmt::format("has no dataset '{}'", file.dataset));
    return file.dataset;
  }
  for (const char* group : {"state/", "material/", "fields/", ""}) {
    if (hdf5.has(group + file.field)) return group + file.field;
  }
  Origin{file.path, 0, ""}.refuse(
      fmt::format("has no dataset '{}'; name one with dataset = \"...\"", file.field));
}

Samples open_hdf5(const DataFile& file, const Grid& grid) {
  const auto hdf5 = std::make_shared<Hdf5File>(file.path, Hdf5File::Mode::read);
  const std::string dataset = choose_dataset(*hdf5, file);
  const Shape shape = hdf5->shape(dataset);
  const Origin origin{file.path, 0, dataset};
  if (static_cast<int>(shape.size()) != grid.dimension) {
    origin.refuse(fmt::format("is {}D, but the grid is {}D", shape.size(), grid.dimension));
  }

  Grid cells = hdf5->has_attribute("sharpwave_version") ? read_header(*hdf5) : grid;
  if (file.bounds) std::tie(cells.lower, cells.upper) = *file.bounds;
  Samples samples;
  samples.are_cells = true;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const std::int64_t count = shape[grid.dimension - 1 - axis];
    if (count < 1 || count > 1'000'000'000)
      origin.refuse("must have from 1 to 1e9 values along each axis");
    cells.cells[axis] = static_cast<int>(count);
    std::vector<double>& positions = samples.positions[axis];
    if (!file.bounds && hdf5->has(axis_names[axis])) {
      positions = hdf5->read(axis_names[axis]);
      if (static_cast<std::int64_t>(positions.size()) != count ||
          std::adjacent_find(positions.begin(), positions.end(), std::not_fn(std::less())) !=
              positions.end()) {
        origin.refuse(
            fmt::format("/{0} must be a rising list of {1} positions, as {0} is the axis of that "
                        "length in (z, y, x)",
                        axis_names[axis], count));
      }
    } else if (file.bounds || count == grid.cells[axis]) {
      positions.resize(count);
      for (int i = 0; i < count; ++i) positions[i] = cells.position(axis, i + 0.5);
    } else {
      origin.refuse(
          fmt::format("has the shape ({}), not the grid's ({}), and no /x or /y; say what it "
                      "covers with lower and upper",
                      fmt::join(shape, ", "), fmt::join(shape_of(grid), ", ")));
    }
  }
  samples.read = [hdf5, dataset](const Box& box) { return hdf5->read(dataset, box); };
  return samples;
}

}  // namespace

TimeSeries open_series(const DataFile& file) {
  try {
    return {file, parse_column(read_text(file.path, max_data_bytes), file, {"t", "time"})};
  } catch (const InputError& error) {
    file.origin.refuse(error.what());
  }
}

Samples open_samples(const DataFile& file, const Grid& grid) {
  const Origin origin{file.path, 0, ""};
  const std::string magic = first_bytes(file.path);
  if (magic == "\x89HDF") return open_hdf5(file, grid);
  for (const std::string_view binary :
       {"PK\x03", "II*", "CDF\x01", "CDF\x02", "\x1F\x8B", "\xD0\xCF"}) {
    if (magic.rfind(binary, 0) == 0)
      origin.refuse("is a workbook, an image or an archive; save it as CSV, ESRI ASCII or HDF5");
  }
  std::string text = read_text(file.path, max_data_bytes);
  if (!file.dataset.empty() || file.bounds)
    origin.refuse("is not HDF5, so dataset, lower and upper do not apply");
  auto raster = parse_raster(text, file.path);
  if (grid.dimension == 3 || (raster && grid.dimension == 1)) {
    origin.refuse(fmt::format("a {}D grid takes its data from {}HDF5", grid.dimension,
                              grid.dimension == 1 ? "CSV or " : ""));
  }
  if (raster) return std::move(*raster);
  return grid.dimension == 1 ? parse_column(std::move(text), file, {"x"})
                             : parse_points(std::move(text), file);
}

}  // namespace sharpwave
