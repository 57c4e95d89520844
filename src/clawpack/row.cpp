#include "clawpack/row.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <new>

namespace sharpwave {

std::shared_ptr<char> map_pages(std::size_t bytes, int protection, int sharing) {
  void* const start = mmap(nullptr, bytes, protection, sharing | MAP_ANON, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  return {static_cast<char*>(start), [bytes](char* pages) { munmap(pages, bytes); }};
}

GuardedMemory::GuardedMemory(std::size_t bytes) {
  const std::size_t open = (bytes / getpagesize() + 1) * getpagesize();
  pages_ = map_pages(open + 2 * guard_bytes, PROT_NONE, MAP_PRIVATE);
  end_ = pages_.get() + guard_bytes + open;
  if (mprotect(end_ - open, open, PROT_READ | PROT_WRITE) != 0) throw std::bad_alloc();
}

void RiemannRow::start(int count) {
  states = count;
  for (const Array& array : arrays_) {
    const int length = states * array.components;
    this->*array.values = array.memory.last<double>(length);
    if (array.is_result) std::memset(this->*array.values, 0, sizeof(double) * length);
  }
}

const char* RiemannRow::overrun_array(const void* address) const {
  for (const Array& array : arrays_) {
    if (array.memory.guards(address)) return array.name;
  }
  return nullptr;
}

}  // namespace sharpwave
