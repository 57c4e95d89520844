// Device memory, and the mirrors through which the host reaches it.
#pragma once

#include <bit>
#include <string>

#include "device/test_switches.hpp"
#include "kernels/grid/field.hpp"

namespace sharpwave {

/// Host memory that a GPU can copy to and from while the host goes on.
#if defined(KOKKOS_ENABLE_CUDA)
using PinnedSpace = Kokkos::CudaHostPinnedSpace;
#elif defined(KOKKOS_ENABLE_HIP)
using PinnedSpace = Kokkos::HIPHostPinnedSpace;
#else
using PinnedSpace = Kokkos::HostSpace;
#endif

template <class T, class Space = Kokkos::HostSpace>
using Mirror = Kokkos::View<T*, typename Kokkos::View<T*>::array_layout, Space>;

/// By all of the host's threads. To touch new memory is much of the set-up of a large grid.
void fill_with_zeros(void* memory, std::size_t bytes);

template <class T, class Space = Kokkos::HostSpace>
Mirror<T, Space> zeros_on_host(const std::string& name, std::size_t size) {
  Mirror<T, Space> mirror(Kokkos::view_alloc(Kokkos::WithoutInitializing, name), size);
  fill_with_zeros(mirror.data(), size * sizeof(T));
  return mirror;
}

template <class Space = Kokkos::HostSpace, class T>
Mirror<T, Space> make_mirror(const Kokkos::View<T*>& view, const TestSwitches& switches) {
  if constexpr (std::is_same_v<Space, typename Kokkos::View<T*>::memory_space>) {
    if (!switches.separate_mirrors) return view;
  }
  return zeros_on_host<T, Space>(view.label() + "_mirror", view.size());
}

/// Puts a copy into the device's queue, behind the kernels that were launched before.
template <class To, class From>
void queue_copy(const To& to, const From& from) {
  if (to.data() != from.data()) Kokkos::deep_copy(Kokkos::DefaultExecutionSpace(), to, from);
}

inline void wait_for_device() { Kokkos::DefaultExecutionSpace().fence(); }

template <class To, class From>
void copy_now(const To& to, const From& from) {
  queue_copy(to, from);
  wait_for_device();
}

/// An array that goes back and forth.
template <class T, class Space = Kokkos::HostSpace>
struct Mirrored {
  Kokkos::View<T*> device;
  Mirror<T, Space> host;

  Mirrored() = default;
  Mirrored(const std::string& name, Offset size, const TestSwitches& switches)
      : device(name, size), host(make_mirror<Space>(device, switches)) {}

  void upload() const { copy_now(device, host); }
  void download() const { copy_now(host, device); }
};

/// One that does so within a step.
template <class T>
using Pinned = Mirrored<T, PinnedSpace>;

/// NaN, as a double and as two floats.
inline double poison_value() { return std::bit_cast<double>(std::int64_t{-1}); }

/// Allocates `count` fields, one after the other. On a CPU each tile is first written by the team
/// that will compute it, which puts it in the memory next to that core.
Kokkos::View<double*> allocate_field(const std::string& name, const Layout& layout,
                                     const TestSwitches& switches, int count = 1);

/// A field of doubles without ghost cells, with memory of its own.
struct DeviceField : Field {
  Kokkos::View<double*> memory;

  DeviceField() = default;
  DeviceField(const std::string& name, const Layout& like, std::size_t components) {
    layout = Layout(like.dimension, like.cells, static_cast<int>(components), 0);
    values = memory = allocate_field(name, layout, {});
  }
};

}  // namespace sharpwave
