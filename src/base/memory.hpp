// The host's memory.
#pragma once

#include <cstddef>

namespace sharpwave {

/// The bytes that this process can still have: the least of what the machine has free and what
/// its control group (a container, a batch job) and its address-space limit allow.
double available_memory();

/// Asks for large pages. A tile's rows lie far apart, and would each need a small page's entry.
void prefer_large_pages(void* memory, std::size_t bytes);

}  // namespace sharpwave
