#include "io/hdf5_file.hpp"

#include <hdf5.h>

#include <cstdio>
#include <cstring>
#include <utility>

#include "base/world.hpp"

namespace sharpwave {

class Hdf5File::Handle {
 public:
  explicit Handle(hid_t id) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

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
#ifdef SHARPWAVE_MPI
  if (is_shared()) checked(H5Pset_fapl_mpio(access, MPI_COMM_WORLD, MPI_INFO_NULL));
#endif
  try {
    world::together([&] {
      id_ = checked(H5Fcreate(draft_of(path_).c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
    });
  } catch (const ResourceError&) {
    std::remove(draft_of(path_).c_str());
    throw;
  }
}

Hdf5File::~Hdf5File() {
  // Closing a shared file waits for all ranks, and after a failure they may never come.
  if (id_ >= 0 && !is_shared()) H5Fclose(id_);
  if (mode_ == Mode::create && !is_committed_) std::remove(draft_of(path_).c_str());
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

void Hdf5File::write_attribute(const std::string& object, const std::string& name,
                               std::int64_t type, const void* value, std::size_t count) {
  const hsize_t size = count;
  const Handle space =
      own(count == 0 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &size, nullptr));
  const Handle attribute = own(H5Acreate_by_name(id_, object.c_str(), name.c_str(), type, space,
                                                 H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

void Hdf5File::set_attribute(const std::string& name, double value, const std::string& object) {
  write_attribute(object, name, H5T_NATIVE_DOUBLE, &value);
}

void Hdf5File::set_attribute(const std::string& name, std::int64_t value,
                             const std::string& object) {
  write_attribute(object, name, H5T_NATIVE_INT64, &value);
}

void Hdf5File::set_attribute(const std::string& name, const std::string& value,
                             const std::string& object) {
  const Handle type = own(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, value.size() + 1));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  write_attribute(object, name, type, value.c_str());
}

void Hdf5File::set_attribute(const std::string& name, const Names& value,
                             const std::string& object) {
  const Handle type = own(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  std::vector<const char*> texts;
  for (const std::string& text : value) texts.push_back(text.c_str());
  write_attribute(object, name, type, texts.data(), texts.size());
}

double Hdf5File::number_attribute(const std::string& name, const std::string& object) const {
  const Handle attribute =
      own(H5Aopen_by_name(id_, object.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
  std::vector<double> values(1 + H5Sget_simple_extent_npoints(own(H5Aget_space(attribute))));
  checked(H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()));
  return values[0];
}

std::string Hdf5File::text_attribute(const std::string& name) const {
  const Handle attribute = own(H5Aopen(id_, name.c_str(), H5P_DEFAULT));
  const Handle type = own(H5Aget_type(attribute));
  std::string text(H5Aget_storage_size(attribute) + 1, '\0');
  checked(H5Aread(attribute, type, text.data()));
  text.resize(text.find('\0'));
  return text;
}

Hdf5File::Handle Hdf5File::create_dataset(const std::string& name, const Shape& shape) {
  const Handle links = own(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_create_intermediate_group(links, 1));
  const Handle properties = own(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(properties, false));  // equal runs give equal files
  const Handle space =
      own(H5Screate_simple(static_cast<int>(shape.size()), to_sizes(shape).data(), nullptr));
  return own(H5Dcreate2(id_, name.c_str(), H5T_IEEE_F64LE, space, links, properties, H5P_DEFAULT));
}

Hdf5File::Handle Hdf5File::select_in_file(const Handle& dataset, const Box& box) const {
  Handle space = own(H5Dget_space(dataset));
  const int rank = H5Sget_simple_extent_ndims(space);
  checked(rank <= 3 ? 0 : -1);
  Shape start;
  Shape count;
  for (int axis = rank - 1; axis >= 0; --axis) {
    start.push_back(box.begin[axis]);
    count.push_back(box.extent()[axis]);
  }
  checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, to_sizes(start).data(), nullptr,
                              to_sizes(count).data(), nullptr));
  return space;
}

Hdf5File::Handle Hdf5File::select_in_memory(const HostField& field, int component) const {
  const Layout& layout = field.layout;
  const Shape whole{layout.size / layout.plane, layout.plane / layout.row, layout.row};
  const Shape start{layout.margin(2), layout.margin(1), component * layout.pitch + row_alignment};
  const Shape count{layout.cells[2], layout.cells[1], layout.cells[0]};
  Handle space = own(H5Screate_simple(3, to_sizes(whole).data(), nullptr));
  checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, to_sizes(start).data(), nullptr,
                              to_sizes(count).data(), nullptr));
  return space;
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
  const hsize_t count = values.size();
  write_values(data, own(H5Screate_simple(1, &count, nullptr)),
               select_in_file(data, {{first, 0, 0}, {first + static_cast<int>(count), 1, 1}}),
               values.data());
}

void Hdf5File::write(const std::string& dataset, const Grid& grid, const HostField& field,
                     int component) {
  const Handle data = create_dataset(dataset, shape_of(grid));
  write_values(data, select_in_memory(field, component), select_in_file(data, field.block),
               field.values);
}

bool Hdf5File::has_attribute(const std::string& name) const {
  return H5Aexists(id_, name.c_str()) > 0;
}

bool Hdf5File::has(const std::string& object) const {
  return Handle(H5Oopen(id_, object.c_str(), H5P_DEFAULT)) >= 0;
}

Names Hdf5File::members(const std::string& group) const {
  Names names;
  const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*info*/, void* list) {
    static_cast<Names*>(list)->emplace_back(name);
    return herr_t{0};
  };
  if (has(group)) {
    checked(H5Literate(own(H5Gopen2(id_, group.c_str(), H5P_DEFAULT)), H5_INDEX_NAME, H5_ITER_INC,
                       nullptr, add, &names));
  }
  return names;
}

Shape Hdf5File::shape(const std::string& dataset) const {
  const Handle space = own(H5Dget_space(own(H5Dopen2(id_, dataset.c_str(), H5P_DEFAULT))));
  std::vector<hsize_t> sizes(checked(H5Sget_simple_extent_ndims(space)));
  checked(H5Sget_simple_extent_dims(space, sizes.data(), nullptr));
  return {sizes.begin(), sizes.end()};
}

std::vector<double> Hdf5File::read(const std::string& dataset) const {
  const Handle data = own(H5Dopen2(id_, dataset.c_str(), H5P_DEFAULT));
  std::vector<double> values(checked(H5Sget_simple_extent_npoints(own(H5Dget_space(data)))));
  checked(H5Dread(data, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  return values;
}

std::vector<double> Hdf5File::read(const std::string& dataset, const Box& box) const {
  const Handle data = own(H5Dopen2(id_, dataset.c_str(), H5P_DEFAULT));
  const hsize_t count = box.extent().product();
  std::vector<double> values(count);
  checked(H5Dread(data, H5T_NATIVE_DOUBLE, own(H5Screate_simple(1, &count, nullptr)),
                  select_in_file(data, box), H5P_DEFAULT, values.data()));
  return values;
}

void Hdf5File::read(const std::string& dataset, const Grid& grid, const HostField& field,
                    int component) const {
  if (shape(dataset) != shape_of(grid)) {
    throw ResourceError("cannot read " + path_.string() + ": " + dataset +
                        " is not shaped like the grid");
  }
  const Handle data = own(H5Dopen2(id_, dataset.c_str(), H5P_DEFAULT));
  checked(H5Dread(data, H5T_NATIVE_DOUBLE, select_in_memory(field, component),
                  select_in_file(data, field.block), H5P_DEFAULT, field.values));
}

}  // namespace sharpwave
