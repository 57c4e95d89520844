// For the sources of Hdf5File alone.
#pragma once

#include <hdf5.h>

#include <utility>

#include "io/hdf5_file.hpp"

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

}  // namespace sharpwave
