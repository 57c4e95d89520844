// The attributes of an HDF5 file, and those by which NetCDF and xarray know its dimensions.
#include <array>
#include <cstddef>

#include "io/hdf5_handle.hpp"

namespace sharpwave {

void Hdf5File::write_attribute(const std::string& object, const std::string& name,
                               std::int64_t type, const void* value, const Shape& shape) {
  const Handle owner = own(H5Oopen(id_, object.c_str(), H5P_DEFAULT));
  const Handle attribute =
      own(H5Acreate2(owner, name.c_str(), type, dataspace(shape), H5P_DEFAULT, H5P_DEFAULT));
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
  if (object == "/") checked(H5Tset_cset(type, H5T_CSET_UTF8));  // the others are the program's own
  write_attribute(object, name, type, value.c_str());
}

void Hdf5File::set_attribute(const std::string& name, const Names& value,
                             const std::string& object) {
  const Handle type = own(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  std::vector<const char*> texts;
  for (const std::string& text : value) texts.push_back(text.c_str());
  write_attribute(object, name, type, texts.data(), {std::ssize(texts)});
}

bool Hdf5File::has_attribute(const std::string& name, const std::string& object) const {
  return checked(H5Aexists_by_name(id_, object.c_str(), name.c_str(), H5P_DEFAULT)) > 0;
}

Attribute Hdf5File::attribute(const std::string& name, const std::string& object) const {
  Attribute found;
  if (!has_attribute(name, object)) return found;
  const Handle stored =
      own(H5Aopen_by_name(id_, object.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
  const Handle type = own(H5Aget_type(stored));
  const auto count = checked(H5Sget_simple_extent_npoints(own(H5Aget_space(stored))));
  const H5T_class_t kind = H5Tget_class(type);
  if (count > 0 && (kind == H5T_INTEGER || kind == H5T_FLOAT)) {
    found.is_integer = kind == H5T_INTEGER;
    found.numbers.resize(count);
    checked(H5Aread(stored, H5T_NATIVE_DOUBLE, found.numbers.data()));
  } else if (kind == H5T_STRING && count == 1 && H5Tis_variable_str(type) > 0) {
    char* text = nullptr;
    checked(H5Aread(stored, type, static_cast<void*>(&text)));
    if (text != nullptr) found.text = text;
    H5free_memory(text);
  } else if (kind == H5T_STRING && count == 1) {
    found.text.resize(H5Tget_size(type) + 1);
    checked(H5Aread(stored, type, found.text.data()));
    found.text.resize(found.text.find('\0'));
  }
  return found;
}

double Hdf5File::number_attribute(const std::string& name, const std::string& object) const {
  const std::vector<double> numbers = attribute(name, object).numbers;
  if (numbers.empty()) throw ResourceError("cannot read " + path_.string() + ": it lacks " + name);
  return numbers[0];
}

std::string Hdf5File::text_attribute(const std::string& name) const {
  if (!has_attribute(name))
    throw ResourceError("cannot read " + path_.string() + ": it lacks " + name);
  return attribute(name).text;
}

/// As the HDF5 Dimension Scale Specification lays them out. Its own functions are in a library that
/// many installations lack.
void Hdf5File::name_dimensions(const std::map<std::string, Names>& dimensions) {
  struct Use {
    hobj_ref_t dataset;
    int dimension;
    int unused = 0;  // in place of padding, which would make equal files differ
  };
  const auto reference = [&](const std::string& name) {
    hobj_ref_t result{};
    checked(H5Rcreate(&result, id_, name.c_str(), H5R_OBJECT, -1));
    return result;
  };
  std::map<std::string, std::vector<Use>> uses;
  for (const auto& [dataset, scales] : dimensions) {
    std::vector<hobj_ref_t> references(scales.size());
    std::vector<hvl_t> lists;
    for (std::size_t d = 0; d < scales.size(); ++d) {
      std::vector<Use>& own_uses = uses[scales[d]];
      if (scales[d] == dataset) continue;
      references[d] = reference(scales[d]);
      lists.push_back({1, &references[d]});
      own_uses.push_back({reference(dataset), static_cast<int>(d)});
    }
    if (!lists.empty())
      write_attribute(dataset, "DIMENSION_LIST", own(H5Tvlen_create(H5T_STD_REF_OBJ)), lists.data(),
                      {std::ssize(lists)});
  }

  const Handle use_type = own(H5Tcreate(H5T_COMPOUND, sizeof(Use)));
  checked(H5Tinsert(use_type, "dataset", offsetof(Use, dataset), H5T_STD_REF_OBJ));
  checked(H5Tinsert(use_type, "dimension", offsetof(Use, dimension), H5T_NATIVE_INT));
  for (const auto& [scale, list] : uses) {
    set_attribute("CLASS", std::string("DIMENSION_SCALE"), scale);
    set_attribute("NAME", scale.substr(scale.rfind('/') + 1), scale);
    if (!list.empty())
      write_attribute(scale, "REFERENCE_LIST", use_type, list.data(), {std::ssize(list)});
  }
}

Names Hdf5File::dimensions(const std::string& dataset) const {
  const std::size_t rank = shape(dataset).size();
  if (!has_attribute("DIMENSION_LIST", dataset))
    return rank == 1 && attribute("CLASS", dataset).text == "DIMENSION_SCALE" ? Names{dataset}
                                                                              : Names{};
  const Handle stored =
      own(H5Aopen_by_name(id_, dataset.c_str(), "DIMENSION_LIST", H5P_DEFAULT, H5P_DEFAULT));
  std::vector<hvl_t> lists(checked(H5Sget_simple_extent_npoints(own(H5Aget_space(stored)))));
  checked(H5Aread(stored, own(H5Tvlen_create(H5T_STD_REF_OBJ)), lists.data()));
  Names names;
  for (const hvl_t& list : lists) {
    std::array<char, 1024> path{};
    if (list.len > 0)
      H5Iget_name(Handle(H5Rdereference2(id_, H5P_DEFAULT, H5R_OBJECT, list.p)), path.data(),
                  path.size());
    names.emplace_back(path.data() + (path[0] == '/' ? 1 : 0));
    H5free_memory(list.p);
  }
  names.resize(rank);
  return names;
}

}  // namespace sharpwave
