// The host's memory.
#pragma once

#include <cstddef>

namespace sharpwave {

struct MemoryShare {
  double bytes;
  const char* reason;
};

/// What this rank can still have: the least of its share of what the machine has free, its share of
/// its control group's limit, and its own limit of address space. All ranks must call this.
MemoryShare available_memory();

/// Asks for large pages. A tile's rows lie far apart, and would each need a small page's entry.
void prefer_large_pages(void* memory, std::size_t bytes);

}  // namespace sharpwave
