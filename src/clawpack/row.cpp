#include "clawpack/row.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <new>

namespace sharpwave {
namespace {

double* cleared(const GuardedMemory& memory, int count) {
  std::memset(memory.last<double>(count), 0, sizeof(double) * count);
  return memory.last<double>(count);
}

}  // namespace

std::size_t page_bytes() {
  static const auto bytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return bytes;
}

std::shared_ptr<char> map_pages(std::size_t bytes, int protection, int sharing) {
  void* const start = mmap(nullptr, bytes, protection, sharing | MAP_ANON, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  return {static_cast<char*>(start), [bytes](char* pages) { munmap(pages, bytes); }};
}

GuardedMemory::GuardedMemory(std::size_t bytes) {
  const std::size_t open = (bytes / page_bytes() + 1) * page_bytes();
  pages_ = map_pages(open + 2 * guard_bytes, PROT_NONE, MAP_PRIVATE);
  end_ = pages_.get() + guard_bytes + open;
  if (mprotect(end_ - open, open, PROT_READ | PROT_WRITE) != 0) throw std::bad_alloc();
}

void RiemannRow::start(int count) {
  states = count;
  q = q_.last<double>(states * sizes.variables);
  aux = aux_.last<double>(states * sizes.materials);
  waves = cleared(waves_, states * sizes.waves * sizes.variables);
  speeds = cleared(speeds_, states * sizes.waves);
  left_going = cleared(left_going_, states * sizes.variables);
  right_going = cleared(right_going_, states * sizes.variables);
}

const char* RiemannRow::overrun_array(const void* address) const {
  if (q_.guards(address)) return "q";
  if (aux_.guards(address)) return "aux";
  if (waves_.guards(address)) return "wave";
  if (speeds_.guards(address)) return "s";
  if (left_going_.guards(address)) return "amdq";
  if (right_going_.guards(address)) return "apdq";
  return nullptr;
}

}  // namespace sharpwave
