// A band of a GeoTIFF, through GDAL. The calls follow its gdal.h and ogr_srs_api.h.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <memory>

#include "base/optional_library.hpp"
#include "data/array_file.hpp"
#include "data/formats.hpp"

namespace sharpwave {
namespace {

const OptionalLibrary& gdal() {
  static const OptionalLibrary library("gdal", "SHARPWAVE_GDAL");
  return library;
}

/// What went wrong is asked of GDAL afterwards, and is not for it to print.
void ignore_gdal_message(int /*kind*/, int /*number*/, const char* /*text*/) {}

class GeoTiff {
 public:
  explicit GeoTiff(const DataFile& file) : file_(file) {
    if (!gdal().is_loaded())
      file.refuse("is a GeoTIFF and needs GDAL, " + gdal().advice("gdal-bin"));
    gdal().call<void*>("CPLSetErrorHandler", &ignore_gdal_message);
    gdal().call<void>("GDALRegister_GTiff");
    // GDAL would keep what it has read, up to a twentieth of the machine's memory.
    gdal().call<void>("GDALSetCacheMax64", std::int64_t{256} << 20U);
    const char* const drivers[] = {"GTiff", nullptr};
    const char* const* none = nullptr;
    constexpr unsigned as_raster_with_reasons = 0x42;
    dataset_ = gdal().call<void*>("GDALOpenEx", file.path.c_str(), as_raster_with_reasons, drivers,
                                  none, none);
    if (dataset_ == nullptr) fail();
  }
  GeoTiff(const GeoTiff&) = delete;
  GeoTiff& operator=(const GeoTiff&) = delete;
  ~GeoTiff() { gdal().call<void>("GDALClose", dataset_); }

  void choose_band() {
    const int count = gdal().call("GDALGetRasterCount", dataset_);
    if (!file_.dataset.empty() || !file_.column.name.empty() || file_.column.number > count ||
        (file_.column.number == 0 && count != 1))
      file_.refuse(fmt::format("choose one of its {} bands with column = NUMBER", count));
    band_ = gdal().call<void*>("GDALGetRasterBand", dataset_, std::max(file_.column.number, 1));
  }

  int size(int axis) const {
    return gdal().call(axis == 0 ? "GDALGetRasterXSize" : "GDALGetRasterYSize", dataset_);
  }

  /// x = t0 + t1 column + t2 row and y = t3 + t4 column + t5 row, from the first pixel's corner.
  std::optional<std::array<double, 6>> transform() const {
    std::array<double, 6> t{};
    return gdal().call("GDALGetGeoTransform", dataset_, t.data()) == 0 ? std::optional(t)
                                                                       : std::nullopt;
  }

  /// Its coordinate system, as well-known text.
  std::string system() const { return text("GDALGetProjectionRef", dataset_); }
  std::string unit() const { return text("GDALGetRasterUnitType", band_); }

  /// Whether a no-data value, a mask or an alpha band says which pixels count.
  bool has_mask() const { return gdal().call("GDALGetMaskFlags", band_) != 1; }

  /// A window of rows and columns, unpacked, with NaN for what is missing.
  std::vector<double> read(const Shape& start, const Shape& count) const {
    const auto rows = static_cast<int>(count[0]);
    const auto columns = static_cast<int>(count[1]);
    const auto window = [&](void* band) {
      constexpr int as_float64 = 7;
      std::vector<double> values(count_of(count));
      if (gdal().call("GDALRasterIO", band, 0, static_cast<int>(start[1]),
                      static_cast<int>(start[0]), columns, rows, static_cast<void*>(values.data()),
                      columns, rows, as_float64, 0, 0) != 0)
        fail();
      return values;
    };
    int is_given = 0;
    const auto scale = gdal().call<double>("GDALGetRasterScale", band_, &is_given);
    const auto offset = gdal().call<double>("GDALGetRasterOffset", band_, &is_given);
    std::vector<double> values = window(band_);
    const auto mask =
        has_mask() ? window(gdal().call<void*>("GDALGetMaskBand", band_)) : std::vector<double>();
    for (std::size_t n = 0; n < values.size(); ++n)
      values[n] = !mask.empty() && mask[n] == 0 ? NAN : scale * values[n] + offset;
    return values;
  }

 private:
  static std::string text(const char* function, void* object) {
    const char* found = gdal().call<const char*>(function, object);
    return found == nullptr ? "" : found;
  }

  [[noreturn]] void fail() const {
    file_.refuse(fmt::format("cannot be read: {}", gdal().call<const char*>("CPLGetLastErrorMsg")));
  }

  DataFile file_;
  void* dataset_ = nullptr;
  void* band_ = nullptr;
};

std::array<double, 6> placement_of(const GeoTiff& image, const DataFile& file) {
  if (file.bounds) {  // with north at the top
    const auto& [lower, upper] = *file.bounds;
    return {lower[0], (upper[0] - lower[0]) / image.size(0), 0, upper[1],
            0,        (lower[1] - upper[1]) / image.size(1)};
  }
  const auto t = image.transform();
  if (!t) file.refuse("is a TIFF with no coordinates; say what it covers with lower and upper");
  if (std::abs((*t)[2]) > 1e-12 * std::abs((*t)[1]) ||
      std::abs((*t)[4]) > 1e-12 * std::abs((*t)[5]))
    file.refuse("is turned against the axes; put north at the top with gdalwarp");
  return *t;
}

}  // namespace

bool has_gdal() { return gdal().is_loaded(); }

Reading read_geotiff(const DataFile& file, const Grid& grid) {
  if (grid.dimension == 1) file.refuse("is a raster, but the grid is 1D");
  const auto image = std::make_shared<GeoTiff>(file);
  image->choose_band();
  const std::array<double, 6> t = placement_of(*image, file);
  const std::array<double, 2> corner{t[0], t[3]};
  const std::array<double, 2> step{t[1], t[5]};
  const std::array<int, 2> size{image->size(0), image->size(1)};
  const auto pixel = [=](int axis, int i) { return step[axis] < 0 ? size[axis] - 1 - i : i; };

  Reading reading;
  reading.axes = {0, 1};
  reading.are_cells = true;
  reading.value_unit = image->unit();
  reading.declares_gaps = image->has_mask();
  for (int axis = 0; axis < 2; ++axis) {
    if (size[axis] > 100'000'000) file.refuse("may have at most 1e8 pixels along each axis");
    std::vector<double>& positions = reading.positions[axis];
    positions.resize(size[axis]);
    for (int i = 0; i < size[axis]; ++i)
      positions[pixel(axis, i)] = corner[axis] + (i + 0.5) * step[axis];
  }
  const std::string system = file.bounds ? "LOCAL" : image->system();
  const bool is_projected = system.find("PROJC") != std::string::npos;
  if (!is_projected && system.find("GEOGC") != std::string::npos)
    reading.degrees = Reading::Degrees::yes;
  if (system.empty() && looks_geographic(reading, file))
    reading.degrees = Reading::Degrees::perhaps;
  if (is_projected && lower_case(system).find("foot\"") != std::string::npos) reading.unit = "feet";

  reading.place = [=](const Index3& at) {
    return fmt::format(" (row {}, column {})", pixel(1, at[1]) + 1, pixel(0, at[0]) + 1);
  };
  const std::vector<Dimension> dimensions{{"row", size[1], "", 1, step[1] < 0},
                                          {"column", size[0], "", 0, step[0] < 0}};
  const ReadWindow window = std::bind_front(&GeoTiff::read, image);
  reading.read = std::bind_front(read_box, window, dimensions);
  return reading;
}

}  // namespace sharpwave
