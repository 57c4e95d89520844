#include "clawpack/row.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>
#include <new>

namespace sharpwave {
namespace {

/// Wider than the largest array, so that no wrong stride leaps over it.
constexpr std::size_t guard_bytes = 1U << 20U;

std::size_t row_bytes(int components) {
  return sizeof(double) * RiemannRow::max_states * components;
}

double* cleared(const GuardedMemory& memory, int count) {
  std::memset(memory.last<double>(count), 0, sizeof(double) * count);
  return memory.last<double>(count);
}

}  // namespace

std::size_t page_bytes() {
  static const auto bytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return bytes;
}

GuardedMemory::GuardedMemory(std::size_t bytes)
    : bytes_((bytes / page_bytes() + 1) * page_bytes()) {
  void* all = mmap(nullptr, bytes_ + 2 * guard_bytes, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (all == MAP_FAILED) throw std::bad_alloc();
  end_ = static_cast<char*>(all) + guard_bytes + bytes_;
  if (mprotect(end_ - bytes_, bytes_, PROT_READ | PROT_WRITE) != 0) throw std::bad_alloc();
}

GuardedMemory::~GuardedMemory() { munmap(end_ - bytes_ - guard_bytes, bytes_ + 2 * guard_bytes); }

bool GuardedMemory::guards(const void* address) const {
  return reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(end_) <
         guard_bytes;
}

RiemannRow::RiemannRow(const RowSizes& counts)
    : sizes(counts),
      integers_(0),
      q_(row_bytes(sizes.variables)),
      aux_(row_bytes(sizes.materials)),
      waves_(row_bytes(sizes.variables * sizes.waves)),
      speeds_(row_bytes(sizes.waves)),
      left_going_(row_bytes(sizes.variables)),
      right_going_(row_bytes(sizes.variables)) {}

void RiemannRow::start(int count) {
  states = count;
  q = q_.last<double>(states * sizes.variables);
  aux = aux_.last<double>(states * sizes.materials);
  waves = cleared(waves_, states * sizes.waves * sizes.variables);
  speeds = cleared(speeds_, states * sizes.waves);
  left_going = cleared(left_going_, states * sizes.variables);
  right_going = cleared(right_going_, states * sizes.variables);
}

std::string RiemannRow::overrun_array(const void* address) const {
  if (q_.guards(address)) return "q";
  if (aux_.guards(address)) return "aux";
  if (waves_.guards(address)) return "wave";
  if (speeds_.guards(address)) return "s";
  if (left_going_.guards(address)) return "amdq";
  if (right_going_.guards(address)) return "apdq";
  return "";
}

}  // namespace sharpwave
