// Device memory, and the mirrors through which the host reaches it.
#pragma once

#include <string>

#include "kernels/grid/field.hpp"
#include "solver/strictness.hpp"

namespace sharpwave {

template <class T>
using Mirror = decltype(Kokkos::create_mirror_view(Kokkos::View<T*>()));

template <class T>
Mirror<T> make_mirror(const Kokkos::View<T*>& view, const Strictness& strictness) {
  return strictness.separate_mirrors ? Mirror<T>(Kokkos::create_mirror(view))
                                     : Kokkos::create_mirror_view(view);
}

/// A small array that goes back and forth.
template <class T>
struct Mirrored {
  Kokkos::View<T*> device;
  Mirror<T> host;

  Mirrored() = default;
  Mirrored(const std::string& name, Offset size, const Strictness& strictness)
      : device(name, size), host(make_mirror(device, strictness)) {}

  void upload() const { copy(device, host); }
  void download() const { copy(host, device); }

  template <class To, class From>
  static void copy(const To& to, const From& from) {
    if (to.data() != from.data()) Kokkos::deep_copy(to, from);
  }
};

/// Allocates a field. Each tile is first written by the team that will compute it, which puts it
/// in the memory next to that core.
Kokkos::View<double*> allocate_field(const std::string& name, const Layout& layout,
                                     const Strictness& strictness);

}  // namespace sharpwave
