#include "clawpack/routine.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "base/text.hpp"

namespace sharpwave {
namespace {

using Rp1 = void(int* maxm, int* meqn, int* mwaves, int* maux, int* mbc, int* mx, double* ql,
                 double* qr, double* auxl, double* auxr, double* wave, double* s, double* amdq,
                 double* apdq);
using Rpn2 = void(int* ixy, int* maxm, int* meqn, int* mwaves, int* maux, int* mbc, int* mx,
                  double* ql, double* qr, double* auxl, double* auxr, double* wave, double* s,
                  double* amdq, double* apdq);

std::mutex one_at_a_time;
std::atomic<bool> is_in_routine{false};

/// Fortran's STOP ends the process with code 0, which would pass for a finished run.
void report_stop() {
  if (!is_in_routine) return;
  std::fputs("sharpwave: the Fortran routine stopped the program\n", stderr);
  std::_Exit(3);
}

/// dladdr names a symbol for the addresses within it, and no further.
std::size_t size_of_symbol(void* address) {
  const auto holds = [&](std::size_t bytes) {
    Dl_info info{};
    return dladdr(static_cast<char*>(address) + bytes - 1, &info) != 0 && info.dli_saddr == address;
  };
  std::size_t size = 0;
  for (std::size_t step = 1U << 30U; address != nullptr && step > 0; step /= 2) {
    if (holds(size + step)) size += step;
  }
  return size;
}

}  // namespace

Routine::Routine(const std::string& library, const std::string& name, Signature signature,
                 const Origin& origin)
    : signature_(std::move(signature)) {
  void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
  if (handle == nullptr) origin.refuse(std::string("cannot be loaded: ") + dlerror());
  library_.reset(handle, dlclose);
  function_ = dlsym(handle, (lower_case(name) + "_").c_str());
  if (function_ == nullptr)
    origin.refuse(fmt::format("{} has no Fortran subroutine '{}'", library, name));

  cparam_ = static_cast<double*>(dlsym(handle, "cparam_"));
  if (const std::size_t bytes = size_of_symbol(cparam_);
      bytes != sizeof(double) * signature_.cparam.size()) {
    origin.refuse(
        fmt::format("its common block cparam holds {} numbers of double precision, but "
                    "equation.cparam gives {}",
                    static_cast<double>(bytes) / sizeof(double), signature_.cparam.size()));
  }
  [[maybe_unused]] static const int once = std::atexit(report_stop);
}

void Routine::solve(int axis, RiemannRow& row) const {
  int variables = signature_.variables;
  int waves = signature_.waves;
  int materials = signature_.materials;
  const int states = static_cast<int>(row.q.size()) / variables;
  int ghosts = 2;
  int interior = states - 2 * ghosts;
  int direction = axis + 1;
  row.aux.resize(std::max(materials, 1) * states);
  row.waves.assign(states * waves * variables, 0);
  row.speeds.assign(states * waves, 0);
  row.left_going.assign(states * variables, 0);
  row.right_going.assign(states * variables, 0);

  // Left and right arrays are the same, as in classic Clawpack, so a routine may read either.
  const std::lock_guard lock(one_at_a_time);
  std::copy(signature_.cparam.begin(), signature_.cparam.end(), cparam_);
  is_in_routine = true;
  const auto call = [&](auto* function, auto... first) {
    function(first..., &interior, &variables, &waves, &materials, &ghosts, &interior, row.q.data(),
             row.q.data(), row.aux.data(), row.aux.data(), row.waves.data(), row.speeds.data(),
             row.left_going.data(), row.right_going.data());
  };
  if (signature_.dimension == 1) {
    call(reinterpret_cast<Rp1*>(function_));
  } else {
    call(reinterpret_cast<Rpn2*>(function_), &direction);
  }
  is_in_routine = false;
}

}  // namespace sharpwave
