#include "data/open.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/files.hpp"
#include "data/array_file.hpp"
#include "data/formats.hpp"

namespace sharpwave {
namespace {

using namespace std::string_view_literals;

/// HDF5 may follow a block of the writer's own, as in MATLAB's files.
bool is_hdf5(std::string_view start) {
  for (std::size_t at = 0; at < start.size(); at = std::max<std::size_t>(512, 2 * at)) {
    if (start.substr(at).starts_with("\x89HDF\r\n")) return true;
  }
  return false;
}

void refuse_other_formats(std::string_view start, const DataFile& file) {
  constexpr std::pair<std::string_view, const char*> formats[] = {
      {"PK\x03",
       "a workbook or a zip archive, such as .xlsx or .npz; save it as CSV, or unpack it"},
      {"\xD0\xCF", "a workbook; save it as CSV"},
      {"\x1F\x8B", "compressed with gzip; unpack it"},
      {"MATLAB ", "in an old format of MATLAB's; save it with -v7.3"},
      {"\x89PNG", "an image, with no heights or coordinates"},
      {"\xFF\xD8\xFF", "an image, with no heights or coordinates"},
      {"version https://git-lfs", "only a pointer of Git LFS; fetch the file with git lfs pull"},
      {"<!DOCTYPE html", "a web page; its download may have failed"},
      {"DSAA", "a grid of Surfer's; convert it to GeoTIFF or NetCDF with gdal_translate"}};
  for (const auto& [mark, what] : formats) {
    if (start.starts_with(mark)) file.refuse(std::string("is ") + what);
  }
}

Reading read_text_file(const DataFile& file, const Grid& grid) {
  std::string text = read_text(file.path, max_data_bytes);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    Origin{file.path, 1 + static_cast<int>(std::count(text.data(), text.data() + zero, '\n')), ""}
        .refuse(
            "has zero bytes, so it is damaged, or neither text nor NetCDF, HDF5, GeoTIFF or .npy");
  }
  if (trim(text).empty()) file.refuse("is empty");
  if (!file.dataset.empty() || file.bounds)
    file.refuse("is text, so dataset, lower and upper do not apply");
  if (auto raster = read_ascii_raster(text, file)) return std::move(*raster);
  return read_table(std::move(text), file, grid.dimension);
}

Reading read_any(const DataFile& file, const Grid& grid) {
  const std::string start = first_bytes(file.path, (1U << 16U) + 8);
  if (is_hdf5(start)) return read_array(open_hdf5(file), file, grid);
  if (start.starts_with("\x93NUMPY")) return read_array(open_npy(file), file, grid);
  for (const std::string_view mark : {"CDF\x01", "CDF\x02", "CDF\x05"}) {
    if (start.starts_with(mark)) return read_array(open_classic_netcdf(file), file, grid);
  }
  for (const std::string_view mark : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (start.starts_with(mark)) return read_geotiff(file, grid);
  }
  refuse_other_formats(start, file);
  return read_text_file(file, grid);
}

void check_axes(const Reading& reading, const DataFile& file, const Grid& grid) {
  Names names;
  for (const int axis : reading.axes) names.emplace_back(data_axis_names[axis]);
  const std::string found = "varies in " + join(names);
  const auto count = static_cast<int>(reading.axes.size());
  if (file.use == DataFile::Use::series && !reading.is_series())
    file.refuse(found +
                ", but a time series is needed here; name it in [define], and use the name");
  const bool fits =
      reading.is_series() ? file.use != DataFile::Use::field : reading.axes.back() < grid.dimension;
  if (!fits) file.refuse(fmt::format("{}, but the grid is {}D", found, grid.dimension));
  if (file.use == DataFile::Use::field && count < grid.dimension) {
    file.refuse(
        fmt::format("{}, but the grid is {}D; to repeat it along the other axes, name it in "
                    "[define] and use the name",
                    found, grid.dimension));
  }
}

}  // namespace

bool looks_geographic(const Reading& reading, const DataFile& file) {
  const std::vector<double>& x = reading.positions[0];
  const std::vector<double>& y = reading.positions[1];
  const bool is_bed = file.use == DataFile::Use::definition || same_ignoring_case(file.field, "b");
  const double distance =
      std::hypot(std::clamp(0.0, x.front(), x.back()), std::clamp(0.0, y.front(), y.back()));
  return is_bed && x.size() > 1 && y.size() > 1 && reading.fits_on_globe() && x[1] - x[0] < 0.26 &&
         distance > 5;
}

Samples open_samples(const DataFile& file, const Grid& grid) {
  Reading reading = read_any(file, grid);
  check_axes(reading, file, grid);
  return convert(std::move(reading), file, grid);
}

}  // namespace sharpwave
