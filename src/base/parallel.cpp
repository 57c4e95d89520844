#include "base/parallel.hpp"

#include <exception>
#include <vector>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace sharpwave {

#ifdef _OPENMP
void in_parallel(std::int64_t count, const std::function<void(std::int64_t, std::int64_t)>& work,
                 int cells_per_item) {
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
}

int parallel_threads() { return omp_get_max_threads(); }
void set_parallel_threads(int count) { omp_set_num_threads(count); }
bool is_in_parallel() { return omp_in_parallel() != 0; }
void release_threads() { omp_pause_resource_all(omp_pause_soft); }
#else
void in_parallel(std::int64_t count, const std::function<void(std::int64_t, std::int64_t)>& work,
                 int /*cells_per_item*/) {
  work(0, count);
}

int parallel_threads() { return 1; }
void set_parallel_threads(int /*count*/) {}
bool is_in_parallel() { return false; }
void release_threads() {}
#endif

}  // namespace sharpwave
