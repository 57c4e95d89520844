#include "io/hdf5_file.hpp"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <utility>

#include "base/world.hpp"
#include "grid/field_checksum.hpp"
#include "io/hdf5_handle.hpp"

namespace sharpwave {
namespace {

void start_library() {
  // HDF5's own clean-up at exit crashes on a file that could not be closed, as on a full disk.
  [[maybe_unused]] static const herr_t once = H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

/// What went wrong at the bottom of HDF5's error stack, in the system's words if it has them.
std::string deepest_error() {
  std::string text;
  const auto keep = [](unsigned /*depth*/, const H5E_error2_t* error, void* result) -> herr_t {
    if (error->desc != nullptr) *static_cast<std::string*>(result) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_DOWNWARD, keep, &text);
  if (text.find("filter") != std::string::npos && text.find("not registered") != std::string::npos)
    return text +
           "; this HDF5 cannot undo its compression, so copy it with nccopy -d0 or h5repack -f "
           "NONE";
  const std::string mark = "errno = ";
  const auto at = text.find(mark);
  return at == std::string::npos ? text : std::strerror(std::atoi(&text[at + mark.size()]));
}

std::vector<hsize_t> to_sizes(const Shape& shape) { return {shape.begin(), shape.end()}; }

}  // namespace

Shape shape_of(const Grid& grid) {
  Shape shape;
  for (int axis = grid.dimension - 1; axis >= 0; --axis) shape.push_back(grid.cells[axis]);
  return shape;
}

Hdf5File::Hdf5File(Path path, Mode mode) : path_(std::move(path)), mode_(mode) {
  start_library();
  const Handle access = own(H5Pcreate(H5P_FILE_ACCESS));
  // Published files never change, and many cluster file systems have no locks.
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 12, 0))
  checked(H5Pset_file_locking(access, false, true));
#endif
  checked(H5Pset_sieve_buf_size(access, 1U << 20U));
  if (mode == Mode::read) {
    id_ = checked(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, access));
    return;
  }
  // From this version on, HDF5 keeps checksums of its own records, and takes long attributes.
  checked(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
#ifdef SHARPWAVE_MPI
  if (is_shared()) checked(H5Pset_fapl_mpio(access, MPI_COMM_WORLD, MPI_INFO_NULL));
#endif
  try {
    world::together([&] {
      id_ = checked(H5Fcreate(draft_of(path_).c_str(), H5F_ACC_TRUNC,
                              creation_properties(H5P_FILE_CREATE), access));
    });
  } catch (const ResourceError&) {
    std::remove(draft_of(path_).c_str());
    H5Eclear2(H5E_DEFAULT);
    throw;
  }
}

Hdf5File::~Hdf5File() {
  // Closing a shared file waits for all ranks, and after a failure they may never come.
  if (id_ >= 0 && !is_shared()) H5Fclose(id_);
  if (mode_ == Mode::create && !is_committed_) std::remove(draft_of(path_).c_str());
  H5Eclear2(H5E_DEFAULT);  // a thread that ends would leak the messages of its last error
}

bool Hdf5File::is_shared() const { return mode_ == Mode::create && world::size() > 1; }

void Hdf5File::commit() {
  if (is_shared()) world::together([&] { checked(H5Fflush(id_, H5F_SCOPE_LOCAL)); });
  world::together([&] { checked(H5Fclose(std::exchange(id_, -1))); });
  world::on_root([&] { publish(path_); });
  is_committed_ = true;
}

std::int64_t Hdf5File::checked(std::int64_t result) const {
  if (result >= 0) return result;
  throw ResourceError((mode_ == Mode::read ? "cannot read " : "cannot write ") + path_.string() +
                      ": " + deepest_error());
}

Hdf5File::Handle Hdf5File::own(std::int64_t id) const { return Handle(checked(id)); }

Hdf5File::Handle Hdf5File::creation_properties(std::int64_t kind) const {
  Handle properties = own(H5Pcreate(kind));
  checked(H5Pset_obj_track_times(properties, false));  // equal runs give equal files
  // NetCDF can add to a file only if this is kept.
  if (kind != H5P_DATASET_CREATE)
    checked(H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  return properties;
}

Hdf5File::Handle Hdf5File::create_dataset(const std::string& name, const Shape& shape) {
  for (auto end = name.find('/', 1); end != std::string::npos; end = name.find('/', end + 1)) {
    const std::string group = name.substr(0, end);
    if (!has(group))
      own(H5Gcreate2(id_, group.c_str(), H5P_DEFAULT, creation_properties(H5P_GROUP_CREATE),
                     H5P_DEFAULT));
  }
  return own(H5Dcreate2(id_, name.c_str(), H5T_IEEE_F64LE, dataspace(shape), H5P_DEFAULT,
                        creation_properties(H5P_DATASET_CREATE), H5P_DEFAULT));
}

Hdf5File::Handle Hdf5File::open_dataset(const std::string& name) const {
  return own(H5Dopen2(id_, name.c_str(), H5P_DEFAULT));
}

Hdf5File::Handle Hdf5File::dataspace(const Shape& shape) const {
  return own(H5Screate_simple(static_cast<int>(shape.size()), to_sizes(shape).data(), nullptr));
}

Hdf5File::Handle Hdf5File::select(Handle space, const Shape& start, const Shape& count) const {
  checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, to_sizes(start).data(), nullptr,
                              to_sizes(count).data(), nullptr));
  return space;
}

Hdf5File::Handle Hdf5File::select_in_file(const Handle& dataset, const Box& box) const {
  const int rank = H5Sget_simple_extent_ndims(own(H5Dget_space(dataset)));
  checked(rank <= 3 ? 0 : -1);
  Shape start;
  Shape count;
  for (int axis = rank - 1; axis >= 0; --axis) {
    start.push_back(box.begin[axis]);
    count.push_back(box.extent()[axis]);
  }
  return select(own(H5Dget_space(dataset)), start, count);
}

Hdf5File::Handle Hdf5File::select_in_memory(const HostField& field, int component) const {
  const Layout& layout = field.layout;
  const Shape whole{layout.size / layout.plane, layout.plane / layout.row, layout.row};
  const Shape start{layout.margin(2), layout.margin(1), component * layout.pitch + row_alignment};
  return select(dataspace(whole), start, {layout.cells[2], layout.cells[1], layout.cells[0]});
}

void Hdf5File::write_values(const Handle& dataset, std::int64_t in_memory, std::int64_t in_file,
                            const double* values) {
  const Handle transfer = own(H5Pcreate(H5P_DATASET_XFER));
#ifdef SHARPWAVE_MPI
  if (is_shared()) checked(H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE));
#endif
  world::together([&] {
    checked(H5Dwrite(dataset, H5T_NATIVE_DOUBLE, in_memory, in_file, transfer, values));
    // Or a failure would come when the handle closes, and go unseen.
    if (!is_shared()) checked(H5Dflush(dataset));
  });
}

void Hdf5File::write(const std::string& dataset, const Shape& shape,
                     const std::vector<double>& values) {
  write_values(create_dataset(dataset, shape), H5S_ALL, H5S_ALL, values.data());
}

void Hdf5File::write_part(const std::string& dataset, int length, int first,
                          const std::vector<double>& values) {
  const Handle data = create_dataset(dataset, {length});
  const Shape count{std::ssize(values)};
  write_values(data, dataspace(count), select(dataspace({length}), {first}, count), values.data());
  Checksum sum;
  for (std::size_t n = 0; n < values.size(); ++n) sum.add(first + n, values[n]);
  set_attribute("checksum", whole_of(sum), dataset);
}

void Hdf5File::write(const std::string& dataset, const Grid& grid, const HostField& field,
                     int component) {
  const Handle data = create_dataset(dataset, shape_of(grid));
  write_values(data, select_in_memory(field, component), select_in_file(data, field.block),
               field.values);
  set_attribute("checksum", checksum_of(grid, field, component), dataset);
}

void Hdf5File::write_in_parts(const std::string& dataset, const Grid& grid,
                              const std::function<void(const HostField&)>& fill) {
  start_library();  // each thread has its own handler of errors
  const Handle data = create_dataset(dataset, shape_of(grid));
  const int axis = grid.dimension - 1;
  const int layers = grid.cells[axis];
  const int at_once =
      static_cast<int>(std::max<Offset>((Offset{layers} << 16) / grid.cells.product(), 1));
  std::uint64_t checksum = 0;
  Box box{{0, 0, 0}, grid.cells};
  for (; box.begin[axis] < layers; box.begin[axis] = box.end[axis]) {
    box.end[axis] = box.begin[axis] + std::min(at_once, layers - box.begin[axis]);
    const OwnedField part(Layout(grid.dimension, box.extent(), 1, 0), box);
    fill(part);
    write_values(data, select_in_memory(part, 0), select_in_file(data, box), part.values);
    checksum += checksum_of(grid, part, 0);
  }
  set_attribute("checksum", static_cast<std::int64_t>(checksum & Checksum::mask), dataset);
}

void Hdf5File::write_layer(const std::string& dataset, const Shape& shape, std::int64_t index,
                           const std::vector<double>& values) {
  const Handle data = has(dataset) ? open_dataset(dataset) : create_dataset(dataset, shape);
  Shape start(shape.size());
  Shape count = shape;
  start[0] = index;
  count[0] = 1;
  write_values(data, dataspace({std::ssize(values)}), select(dataspace(shape), start, count),
               values.data());
}

void Hdf5File::link(const std::string& dataset, const std::string& name) {
  checked(H5Lcreate_hard(id_, dataset.c_str(), id_, name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
}

bool Hdf5File::has(const std::string& object) const {
  return Handle(H5Oopen(id_, object.c_str(), H5P_DEFAULT)) >= 0;
}

bool Hdf5File::has_dataset(const std::string& name) const {
  return Handle(H5Dopen2(id_, name.c_str(), H5P_DEFAULT)) >= 0;
}

int Hdf5File::bytes_per_value(const std::string& dataset) const {
  return static_cast<int>(H5Tget_size(own(H5Dget_type(open_dataset(dataset)))));
}

Names Hdf5File::members(const std::string& group) const {
  Names names;
  const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*info*/, void* list) {
    static_cast<Names*>(list)->emplace_back(name);
    return herr_t{0};
  };
  if (group == "/" || checked(H5Lexists(id_, group.c_str(), H5P_DEFAULT)) > 0) {
    checked(H5Literate(own(H5Gopen2(id_, group.c_str(), H5P_DEFAULT)), H5_INDEX_NAME,
                       H5_ITER_NATIVE, nullptr, add, &names));
  }
  std::ranges::sort(names);  // HDF5's own sorting crashes on a damaged group
  return names;
}

Shape Hdf5File::shape(const std::string& dataset) const {
  const Handle space = own(H5Dget_space(open_dataset(dataset)));
  std::vector<hsize_t> sizes(checked(H5Sget_simple_extent_ndims(space)));
  checked(H5Sget_simple_extent_dims(space, sizes.data(), nullptr));
  return {sizes.begin(), sizes.end()};
}

std::vector<double> Hdf5File::read(const std::string& dataset) const {
  const Handle data = open_dataset(dataset);
  std::vector<double> values(checked(H5Sget_simple_extent_npoints(own(H5Dget_space(data)))));
  checked(H5Dread(data, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  return values;
}

std::vector<double> Hdf5File::read(const std::string& dataset, const Box& box) const {
  const Handle data = open_dataset(dataset);
  std::vector<double> values(box.extent().product());
  checked(H5Dread(data, H5T_NATIVE_DOUBLE, dataspace({std::ssize(values)}),
                  select_in_file(data, box), H5P_DEFAULT, values.data()));
  return values;
}

std::vector<double> Hdf5File::read(const std::string& dataset, const Shape& start,
                                   const Shape& count) const {
  const Handle data = open_dataset(dataset);
  std::vector<double> values(count_of(count));
  // With the window's own shape, HDF5 maps chunks to memory a row at a time, not value by value.
  checked(H5Dread(data, H5T_NATIVE_DOUBLE, dataspace(count),
                  select(own(H5Dget_space(data)), start, count), H5P_DEFAULT, values.data()));
  return values;
}

bool Hdf5File::is_intact(const std::string& dataset) const {
  const std::vector<double> written = attribute("checksum", dataset).numbers;
  Shape count = shape(dataset);
  if (written.empty() || count.empty()) return true;
  const std::int64_t layers = count[0];
  const std::int64_t at_once = 1 + (1 << 20) / std::max<std::int64_t>(strides_of(count)[0], 1);
  Checksum sum;
  std::uint64_t place = 0;
  for (Shape start(count.size()); start[0] < layers; start[0] += at_once) {
    count[0] = std::min(at_once, layers - start[0]);
    for (const double value : read(dataset, start, count)) sum.add(place++, value);
  }
  return static_cast<double>(sum.value) == written[0];
}

void Hdf5File::read(const std::string& dataset, const Grid& grid, const HostField& field,
                    int component) const {
  if (shape(dataset) != shape_of(grid)) {
    throw ResourceError("cannot read " + path_.string() + ": " + dataset +
                        " is not shaped like the grid");
  }
  const Handle data = open_dataset(dataset);
  checked(H5Dread(data, H5T_NATIVE_DOUBLE, select_in_memory(field, component),
                  select_in_file(data, field.block), H5P_DEFAULT, field.values));
}

}  // namespace sharpwave
