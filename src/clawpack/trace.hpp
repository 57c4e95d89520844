// A record of each access that a routine makes to its globals. Without -g a library names no types,
// but its instructions show them.
#pragma once

#include <functional>
#include <vector>

#include "clawpack/library.hpp"
#include "clawpack/operand.hpp"

namespace sharpwave {

struct Access {
  const Global* global;
  std::size_t offset;
  Operand operand;
  int bytes_written;  // 0 for a read
};

/// Runs call(0), call(1) and so on, and returns the accesses of as many whole calls as it can
/// afford. It locks the globals' pages, and lets the routine in for one instruction at a time. That
/// spoils the library's own watch, so it is for a process that is about to end. It works on x86-64
/// with Linux, and calls nothing elsewhere.
std::vector<Access> trace_globals(const FortranLibrary& library, std::size_t calls,
                                  const std::function<void(std::size_t)>& call);

}  // namespace sharpwave
