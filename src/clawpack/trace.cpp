#include "clawpack/trace.hpp"

#if defined(__x86_64__) && defined(__linux__)
#include <sys/mman.h>
#include <ucontext.h>

#include <csignal>
#include <cstdint>

#include "clawpack/escape.hpp"
#include "clawpack/row.hpp"

namespace sharpwave {
namespace {
namespace tracing {

/// Each costs two signals.
constexpr std::size_t most_accesses = 20000;
constexpr greg_t trap_flag = 0x100;
constexpr greg_t fault_is_write = 2;

struct Pages {
  std::uintptr_t start, bytes;
  void allow(bool is_open) const {
    mprotect(reinterpret_cast<void*>(start), bytes, is_open ? PROT_READ | PROT_WRITE : PROT_NONE);
  }
};

std::vector<const Global*> globals;
std::vector<Access> accesses;
std::vector<Pages> opened;
std::size_t faults = 0;

Pages pages_of(const void* address, std::size_t bytes) {
  const auto start = reinterpret_cast<std::uintptr_t>(address);
  const std::uintptr_t first = start / page_bytes() * page_bytes();
  return {first, (start + bytes - first + page_bytes() - 1) / page_bytes() * page_bytes()};
}

void allow_all(bool is_open) {
  for (const Global* global : globals) pages_of(global->address, global->bytes).allow(is_open);
}

bool on_fault(void* address, void* context) {
  greg_t* const registers = static_cast<ucontext_t*>(context)->uc_mcontext.gregs;
  const bool writes = (registers[REG_ERR] & fault_is_write) != 0;
  const auto* instruction = reinterpret_cast<const unsigned char*>(registers[REG_RIP]);
  const Pages page = pages_of(address, 1);
  bool is_locked = false;  // the pages hold other data too
  for (const Global* global : globals) {
    const Pages pages = pages_of(global->address, global->bytes);
    is_locked = is_locked || page.start - pages.start < pages.bytes;
    if (!global->holds(address) || accesses.size() == accesses.capacity()) continue;
    if (writes && page.start > pages.start && page.start + page.bytes < pages.start + pages.bytes) {
      page.allow(true);  // the middle of a large work array, which would take too long
      return true;
    }
    accesses.push_back({global,
                        static_cast<std::size_t>(static_cast<char*>(address) - global->address),
                        operand_of(instruction), writes ? bytes_written(instruction) : 0});
  }
  if (!is_locked) return false;
  if (++faults >= most_accesses) {
    allow_all(true);
    opened.clear();
    return true;
  }
  opened.push_back(page);
  page.allow(true);
  registers[REG_EFL] |= trap_flag;
  return true;
}

void after_instruction(int /*signal*/, siginfo_t* /*info*/, void* context) {
  static_cast<ucontext_t*>(context)->uc_mcontext.gregs[REG_EFL] &= ~trap_flag;
  for (const Pages& pages : opened) pages.allow(false);
  opened.clear();
}

}  // namespace tracing
}  // namespace

std::vector<Access> trace_globals(const FortranLibrary& library, std::size_t calls,
                                  const std::function<void(std::size_t)>& call) {
  for (const Global& global : library.globals()) {
    if (global.starts_as_zeros || global.use == Global::Use::given)
      tracing::globals.push_back(&global);
  }
  // Handlers may not allocate.
  tracing::accesses.reserve(tracing::most_accesses);
  tracing::opened.reserve(tracing::most_accesses);
  struct sigaction action {};
  action.sa_sigaction = tracing::after_instruction;
  action.sa_flags = SA_SIGINFO | SA_NODEFER;
  sigaction(SIGTRAP, &action, nullptr);
  set_fault_filter(tracing::on_fault);
  tracing::allow_all(false);
  for (std::size_t n = 0; n < calls && tracing::faults < tracing::most_accesses; ++n) {
    const std::size_t before = tracing::accesses.size();
    call(n);
    if (tracing::faults >= tracing::most_accesses) tracing::accesses.resize(before);
  }
  tracing::allow_all(true);
  return tracing::accesses;
}

}  // namespace sharpwave

#else

std::vector<sharpwave::Access> sharpwave::trace_globals(
    const FortranLibrary& /*library*/, std::size_t /*calls*/,
    const std::function<void(std::size_t)>& /*call*/) {
  return {};
}

#endif
