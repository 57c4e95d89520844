#include "bench/peaks.hpp"

#include "base/memory.hpp"
#include "base/stopwatch.hpp"
#include "base/world.hpp"
#include "device/device_field.hpp"
#include "device/gpu.hpp"
#include "kernels/grid/row_pieces.hpp"
#include "kernels/launch/launch.hpp"

namespace sharpwave {
namespace {

struct Triad {
  static constexpr int piece = RowPieces::longest;
  double* to;
  const double *first, *second;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    for (Offset i = n * piece; i < (n + 1) * piece; ++i) to[i] = first[i] + 0.5 * second[i];
  }
};

/// As many chains as fill the pipelines of a CPU core.
template <class Real>
struct MultiplyAdds {
  static constexpr int chains = 12;
  Stored<Real>* results;
  Stored<Real> factor;
  int rounds;

  SHARPWAVE_INLINE void operator()(Offset n) const {
    const Real constant(factor);
    Vec<Real, chains> values;
    SHARPWAVE_UNROLL
    for (int k = 0; k < chains; ++k) values[k] = Real(factor + k);
    for (int round = 0; round < rounds; ++round) {
      // Or a GPU would spend a share of its instructions on counting the rounds.
      SHARPWAVE_UNROLL
      for (int k = 0; k < per_round; ++k)
        values[k % chains] = mul_add(values[k % chains], constant, constant);
    }
    store(results + n * lanes<Real>, dot(values, values));
  }

  static constexpr int per_round = 2 * chains;
};

/// The ranks start together, and the slowest counts.
template <class Body>
double least_seconds(Offset count, const Body& body) {
  double least = HUGE_VAL;
  for (int repeat = 0; repeat < 4; ++repeat) {
    world::largest(0);
    const Stopwatch stopwatch;
    for_each("sharpwave::peak", count, body);
    wait_for_device();
    least = std::min(least, world::largest(stopwatch.seconds()));
  }
  return least;
}

/// Grows a job until it takes so long that it outgrows the caches and the cost of its launch.
/// Returns its size for each second, over all ranks.
template <class Seconds>
double settled_rate(Offset size, double largest, const Seconds& seconds_for) {
  largest = -world::largest(-largest);
  for (;; size *= 4) {
    const double seconds = seconds_for(size);
    if (seconds >= 0.02 || 4.0 * static_cast<double>(size) > largest)
      return static_cast<double>(size) * world::size() / seconds;
  }
}

double bandwidth() {
  constexpr int bytes = 3 * sizeof(double);
  const double memory =
      device_is_host ? available_memory().bytes : gpu_in_use().memory_bytes / world::size_on_node();
  return bytes *
         settled_rate(1 << 17, std::min<double>(1 << 27, memory / 2 / bytes), [](Offset size) {
           const Kokkos::View<double*> a("triad", size), b("triad", size), c("triad", size);
           // Memory that is all zeros may be one page, or compressed.
           Kokkos::deep_copy(b, 0.1);
           Kokkos::deep_copy(c, 0.7);
           return least_seconds(size / Triad::piece, Triad{a.data(), b.data(), c.data()});
         });
}

template <class Real>
double flops() {
  const Offset items = Offset{Device().concurrency()} * (device_is_host ? 2 * few_items : 1);
  const Kokkos::View<Stored<Real>*> results("results", items * lanes<Real>);
  const double each = 2.0 * MultiplyAdds<Real>::per_round * static_cast<double>(results.size());
  return each * settled_rate(1, 1 << 20, [&](Offset rounds) {
           return least_seconds(items, MultiplyAdds<Real>{results.data(), Stored<Real>(0.3),
                                                          static_cast<int>(rounds)});
         });
}

}  // namespace

Peaks measure_peaks() { return {bandwidth(), flops<Pack>(), flops<SinglePack>()}; }

}  // namespace sharpwave
