#include "clawpack/pencil.hpp"

#include <algorithm>
#include <type_traits>

#include "kernels/numbers/limit.hpp"
#include "kernels/reconstruction/weno5.hpp"

namespace sharpwave {
namespace {

constexpr int pack_width = lanes<Pack>;

/// Calls work(count), with the count as a constant if it is small. Only then can the compiler use
/// packs to move between lines and Fortran's arrays, which is much of the time with a cheap
/// routine.
template <class Work>
void with_count(int count, const Work& work) {
  if (count == 1) return work(std::integral_constant<int, 1>());
  if (count == 2) return work(std::integral_constant<int, 2>());
  if (count == 3) return work(std::integral_constant<int, 3>());
  if (count == 4) return work(std::integral_constant<int, 4>());
  work(count);
}

/// From n lines to an array in which the component runs fastest.
template <class Count>
void interleave(const double* lines, Count n, int length, double* __restrict to) {
  for (Offset i = 0; i < length; ++i) {
    for (int c = 0; c < n; ++c) to[i * n + c] = lines[c * Lines::length + i];
  }
}

/// The same, with states from two sets of lines in turn.
template <class Count>
void interleave(const double* even, const double* odd, Count n, int length, double* __restrict to) {
  for (Offset i = 0; i < length; ++i) {
    for (int c = 0; c < n; ++c) {
      to[2 * i * n + c] = even[c * Lines::length + i];
      to[(2 * i + 1) * n + c] = odd[c * Lines::length + i];
    }
  }
}

template <class Count>
void separate(const double* from, Count n, int length, double* __restrict lines) {
  for (Offset i = 0; i < length; ++i) {
    for (int c = 0; c < n; ++c) lines[c * Lines::length + i] = from[i * n + c];
  }
}

/// The products of the waves at faces i - Reach to i + Reach with the wave at face i.
template <int Reach>
Vec<Pack, 2 * Reach + 1> products(const double* wave, int variables, int i) {
  auto sums = zeros<Pack, 2 * Reach + 1>();
  for (int v = 0; v < variables; ++v, wave += Lines::length) {
    for (int k = -Reach; k <= Reach; ++k)
      sums[k + Reach] += load<Pack>(wave + i) * load<Pack>(wave + i + k);
  }
  return sums;
}

/// Adds a multiple of a wave to as many lines, without fusing.
void add_multiple(double* to, const Pack& factor, const double* wave, int variables) {
  for (Offset at = 0; at < variables * Lines::length; at += Lines::length)
    store(to + at, load<Pack>(to + at) + factor * load<Pack>(wave + at));
}

}  // namespace

/// No row uses its first and its last problem, which some routines leave out.
int Pencil::max_cells(const Scheme& scheme) {
  return scheme.is_classic() ? RiemannRow::max_states - 2 * (scheme.ghosts() + 1)
                             : RiemannRow::max_states / 2 - 2;
}

std::optional<Failure> Pencil::solve(const Stage& stage, int axis, const Index3& first, int cells) {
  axis_ = axis;
  cells_ = cells;
  gather(stage, first);
  return scheme_.is_classic()
             ? solve_classic(stage.dt * stage.geometry.inverse_spacing(axis), stage.has_capacity)
             : solve_weno(stage.geometry.celerity_share(axis));
}

void Pencil::gather(const Stage& stage, const Index3& first) {
  const auto copy = [&](const Field& field, int components, Lines& lines) {
    const Offset stride = field.layout.stride(axis_);
    for (int c = 0; c < components; ++c) {
      const double* const from = field.at(c, first);
      double* const to = lines[c];
      if (stride == 1) {
        std::copy(from - ghosts_, from + cells_ + ghosts_, to - ghosts_);
      } else {
        for (int i = -ghosts_; i < cells_ + ghosts_; ++i) to[i] = from[i * stride];
      }
    }
  };
  copy(stage.from, variables_, q_);
  copy(stage.material, materials_ + (stage.has_capacity ? 1 : 0), material_);
}

/// Face i is problem i + ghosts + 1 of the row, whose outermost states are repeated.
std::optional<Failure> Pencil::solve_between_averages() {
  const int count = cells_ + 2 * ghosts_;
  row_.start(count + 2);
  const auto put = [&](Lines& lines, int components, double* to) {
    for (int c = 0; c < components; ++c) {
      double* const line = lines[c] - ghosts_;
      line[-1] = line[0];
      line[count] = line[count - 1];
    }
    with_count(components, [&](auto n) { interleave(lines[0] - ghosts_ - 1, n, count + 2, to); });
  };
  put(q_, variables_, row_.q);
  put(material_, materials_, row_.aux);
  if (auto failure = routine_.solve(axis_, row_)) return failure;

  const auto take = [&](const double* from, int components, Lines& lines) {
    with_count(components,
               [&](auto n) { separate(from + 2 * n, n, count - 1, lines[0] + 1 - ghosts_); });
  };
  take(row_.waves, families_ * variables_, waves_);
  take(row_.speeds, families_, speeds_);
  return std::nullopt;
}

/// The row holds the lower and the upper edge of each cell in turn, from cell -1 on. So its
/// problems alternate: face i is problem 2i + 2, and the inside of cell i is the next.
std::optional<Failure> Pencil::solve_between_edges() {
  const int count = cells_ + 2;
  row_.start(2 * count);
  const auto put = [&](Lines& lower, Lines& upper, int components, double* to) {
    with_count(components, [&](auto n) { interleave(lower[0] - 1, upper[0] - 1, n, count, to); });
  };
  put(lower_, upper_, variables_, row_.q);
  put(material_, material_, materials_, row_.aux);
  return routine_.solve(axis_, row_);
}

/// W = Z / s, brought to zero for a wave at rest.
void Pencil::divide_by_speeds() {
  for (int i = 1 - ghosts_; i < cells_ + ghosts_; i += pack_width) {
    Pack fastest(0.0);
    for (int p = 0; p < families_; ++p) fastest = max(fastest, abs(load<Pack>(speeds_[p] + i)));
    for (int p = 0; p < families_; ++p) {
      const Pack s = load<Pack>(speeds_[p] + i);
      const Pack slowness = s / max(max(square(s), square(1e-6 * fastest)), tiny);
      for (int v = 0; v < variables_; ++v)
        store(wave(p, v) + i, slowness * load<Pack>(wave(p, v) + i));
    }
  }
}

void Pencil::add_component_slopes() {
  for (int v = 0; v < variables_; ++v) {
    const double* const q = q_[v];
    for (int i = -1; i <= cells_; i += pack_width) {
      Vec<Pack, 4> jumps;
      for (int k = 0; k < 4; ++k) jumps[k] = load<Pack>(q + i + k - 1) - load<Pack>(q + i + k - 2);
      const auto edges = edges_of(Weno5(), load<Pack>(q + i), jumps);
      store(lower_[v] + i, edges.lower);
      store(upper_[v] + i, edges.upper);
    }
  }
}

void Pencil::add_wave_slopes(int family) {
  const double* const waves = wave(family, 0);
  double* const lower = lower_[0];
  double* const upper = upper_[0];
  for (int i = 0, n = variables_, last = cells_; i <= last; i += pack_width) {
    const Vec<Pack, 5> overlaps = products<2>(waves, n, i);
    const Pack inverse_length = 1.0 / max(sqrt(overlaps[2]), tiny);
    const auto increments = Weno5().of_face(Weno5::scale * inverse_length * overlaps);
    add_multiple(upper + i - 1, increments.forward * inverse_length, waves + i, n);
    add_multiple(lower + i, -increments.backward * inverse_length, waves + i, n);
  }
}

template <int Stride>
void Pencil::find_speeds(int first_problem, double sound_share) {
  double* const speed = speed_[0];
  with_count(families_, [&](auto n) {
    const double* const first = row_.speeds + first_problem * n;
    for (Offset i = 0, count = cells_; i <= count; ++i) {
      const double* const s = first + i * Stride * n;
      double slowest = s[0];
      double fastest = s[0];
      for (int p = 1; p < n; ++p) {
        slowest = min(s[p], slowest);
        fastest = max(s[p], fastest);
      }
      speed[i] = 0.5 * (abs(slowest + fastest) + sound_share * (fastest - slowest));
    }
  });
  for (int i = 0, count = cells_; i < count; ++i) speed[i] = max(speed[i], speed[i + 1]);
}

std::optional<Failure> Pencil::solve_weno(double sound_share) {
  if (scheme_.reconstruction == Reconstruction::wave) {
    if (auto failure = solve_between_averages()) return failure;
    if (routine_.has_f_waves) divide_by_speeds();
    for (int v = 0; v < variables_; ++v) {
      std::copy_n(q_[v] - 1, cells_ + 2, lower_[v] - 1);
      std::copy_n(q_[v] - 1, cells_ + 2, upper_[v] - 1);
    }
    for (int p = 0; p < families_; ++p) add_wave_slopes(p);
    // The last pack has overshot to this edge, which only fills the row.
    for (int v = 0; v < variables_; ++v) upper_[v][cells_] = q_[v][cells_];
  } else {
    add_component_slopes();
  }
  if (auto failure = solve_between_edges()) return failure;

  with_count(variables_, [&](auto n) {
    const double* const left = row_.left_going + 2 * n;
    const double* const right = row_.right_going + 2 * n;
    double* __restrict const residual = residual_[0];
    for (Offset i = 0, count = cells_; i < count; ++i) {
      for (int v = 0; v < n; ++v) {
        const Offset face = 2 * i * n + v;
        residual[v * Lines::length + i] =
            right[face] + (left[face + n] + right[face + n]) + left[face + 2 * n];
      }
    }
  });
  find_speeds<2>(2, sound_share);
  return std::nullopt;
}

/// Adds one family to the flux F of kernels/methods/classic.hpp.
void Pencil::add_corrections(int family, double dt_dx, bool has_capacity) {
  const double* const capacity = material_[materials_];
  const double* const waves = wave(family, 0);
  const double* const speeds = speeds_[family];
  double* const flux = corrections_[0];
  for (int i = 0, n = variables_, last = cells_; i <= last; i += pack_width) {
    const Pack s = load<Pack>(speeds + i);
    const Vec<Pack, 3> overlaps = products<1>(waves, n, i);
    const Pack upwind = select(s > 0.0, overlaps[0], overlaps[2]);
    const Pack theta = min(upwind / max(overlaps[1], DBL_MIN), 1 / tiny);
    Pack courant = dt_dx * abs(s);
    if (has_capacity)
      courant *= 0.5 / load<Pack>(capacity + i - 1) + 0.5 / load<Pack>(capacity + i);
    const Pack sign = select(s > 0.0, Pack(1.0), select(s < 0.0, Pack(-1.0), Pack(0.0)));
    const Pack factor = 0.5 * (routine_.has_f_waves ? sign : abs(s)) * (1.0 - courant) *
                        limit(scheme_.limiter, Pack(1.0), theta);
    add_multiple(flux + i, factor, waves + i, n);
  }
}

std::optional<Failure> Pencil::solve_classic(double dt_dx, bool has_capacity) {
  if (auto failure = solve_between_averages()) return failure;
  for (int v = 0; v < variables_; ++v) std::fill_n(corrections_[v], cells_ + pack_width, 0.0);
  for (int p = 0; p < families_; ++p) add_corrections(p, dt_dx, has_capacity);

  const int first_problem = ghosts_ + 1;
  with_count(variables_, [&](auto n) {
    const double* const left = row_.left_going + (first_problem + 1) * n;
    const double* const right = row_.right_going + first_problem * n;
    const double* const flux = corrections_[0];
    double* __restrict const residual = residual_[0];
    for (Offset i = 0, count = cells_; i < count; ++i) {
      for (int v = 0; v < n; ++v) {
        const Offset at = v * Lines::length + i;
        residual[at] = (right[i * n + v] + left[i * n + v]) + (flux[at + 1] - flux[at]);
      }
    }
  });
  find_speeds<1>(first_problem, 1);
  return std::nullopt;
}

}  // namespace sharpwave
