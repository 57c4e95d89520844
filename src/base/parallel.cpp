#include "base/parallel.hpp"

#include <exception>
#include <vector>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace sharpwave {

void in_parallel(std::int64_t count, const std::function<void(std::int64_t, std::int64_t)>& work,
                 [[maybe_unused]] int cells_per_item) {
#ifdef _OPENMP
  constexpr std::int64_t worth_threads = 4096;
  const int parts = count * cells_per_item < worth_threads ? 1 : omp_get_max_threads();
  std::vector<std::exception_ptr> errors(parts);
#pragma omp parallel for schedule(static) if (parts > 1)
  for (int part = 0; part < parts; ++part) {
    try {
      work(count * part / parts, count * (part + 1) / parts);
    } catch (...) {
      errors[part] = std::current_exception();
    }
  }
  for (const auto& error : errors) {
    if (error) std::rethrow_exception(error);
  }
#else
  work(0, count);
#endif
}

int parallel_threads() {
#ifdef _OPENMP
  return omp_get_max_threads();
#else
  return 1;
#endif
}

void set_parallel_threads([[maybe_unused]] int count) {
#ifdef _OPENMP
  omp_set_num_threads(count);
#endif
}

bool is_in_parallel() {
#ifdef _OPENMP
  return omp_in_parallel() != 0;
#else
  return false;
#endif
}

void release_threads() {
#ifdef _OPENMP
  omp_pause_resource_all(omp_pause_soft);
#endif
}

}  // namespace sharpwave
