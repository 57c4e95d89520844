#include "time/signal.hpp"

#include "formula/formula.hpp"

namespace sharpwave {
namespace {

/// Shares of a signal's range. A tail must be followed far down, since a long step would multiply
/// it. A pulse between the samples is looked for down to a larger size, since that takes time.
constexpr double least_wiggle = 1e-8;
constexpr double least_pulse = 1e-4;

/// The third differences of a step's samples, as a share of their range. A sine reaches it with
/// four steps to its period.
constexpr double max_third_difference = 0.01;

constexpr int search_budget = 200;

}  // namespace

Signal::Signal(const Expression& expression, std::vector<Place> places, Span times,
               bool is_seen_once)
    : program_(expression, static_cast<int>(places[0].size()), parts + 1),
      enclosure_(expression),
      places_(std::move(places)),
      times_(times),
      is_seen_once_(is_seen_once),
      tolerance_(is_seen_once ? max_third_difference / 16 : max_third_difference),
      inputs_(places_[0].size()) {
  constexpr int rounds = 7;
  double first = 0;
  double farthest = -1;
  const auto include = [&](const Sample& sample) {
    if (!std::isfinite(sample.value)) return;
    range_.include(sample.value);
    if (!(std::abs(sample.value - first) > farthest)) return;
    farthest = std::abs(sample.value - first);
    peak_ = sample;
    place_of_peak_ = place_;
  };
  for (const bool searches : {false, true}) {
    for (const Place& place : places_) {
      go_to(place);
      first = at(times.low);
      for (int n = 0; n < rounds; ++n) {
        take_samples(times.low + times.width() * n / rounds,
                     times.low + times.width() * (n + 1) / rounds);
        for (const Sample& sample : samples_) include(sample);
        budget_ = search_budget;
        while (searches && leaves(samples_.front(), samples_.back(), range_, range_.width()))
          include(found_);
      }
    }
  }
  if (range_.low > range_.high) range_ = {0, 0};
  double share = 0;
  for (const Node& node : expression.nodes) {
    if (node.series) share = std::max(share, node.series->roughness());
  }
  noise_ = share * range_.width() + 1e-14 * range_.size();
  slight_ = least_wiggle * range_.width() + 1e-12 * range_.size();
}

void Signal::follow_integral(double fineness) {
  tolerance_ /= fineness * fineness;
  if (place_of_peak_ == nullptr) return;
  go_to(*place_of_peak_);
  const auto is_high = [&](double time) {
    return time > times_.low && time < times_.high &&
           std::abs(at(time) - peak_.value) < 0.25 * range_.width();
  };
  double width = 1e-12 * times_.width();
  while (is_high(peak_.time - width) || is_high(peak_.time + width)) width *= 2;
  slight_ = 1e-3 * tolerance_ * range_.width();
  slight_area_ = slight_ * width;
}

void Signal::go_to(const Place& place) {
  place_ = &place;
  for (int input = 0; input < static_cast<int>(place.size()); ++input) {
    program_.fill_input(input, place[input]);
    inputs_[input] = {place[input], place[input]};
  }
}

double Signal::at(double time) {
  *program_.input(time_input) = time;
  program_.run();
  return *program_.output(0);
}

/// Returns their range, which is not finite if one of them is not.
Span Signal::take_samples(double from, double to) {
  for (int k = 0; k <= parts; ++k)
    program_.input(time_input)[k] = samples_[k].time =
        k < parts ? from + (to - from) * k / parts : to;
  program_.run(parts + 1);
  Span seen{HUGE_VAL, -HUGE_VAL};
  for (int k = 0; k <= parts; ++k) {
    samples_[k].value = program_.output(0)[k];
    seen.include(std::isnan(samples_[k].value) ? HUGE_VAL : samples_[k].value);
  }
  return seen;
}

/// How far the signal might go beyond what was seen, between two samples.
double Signal::excess(const Sample& a, const Sample& b, const Span& seen) {
  inputs_[time_input] = {a.time, b.time};
  const Span bounds = enclosure_(inputs_.data());
  return std::max(bounds.high - seen.high, seen.low - bounds.low);
}

/// Whether it does, by more than the margin. The search goes first where the bounds are widest.
bool Signal::leaves(const Sample& a, const Sample& b, const Span& seen, double margin) {
  const double time = 0.5 * (a.time + b.time);
  if (--budget_ < 0 || time <= a.time || time >= b.time) return false;
  const Sample middle{time, at(time)};
  found_ = middle;
  if (std::isfinite(middle.value) &&
      (middle.value > seen.high + margin || middle.value < seen.low - margin))
    return true;
  const double early = excess(a, middle, seen);
  const double late = excess(middle, b, seen);
  if (late > early)
    return (late > margin && leaves(middle, b, seen, margin)) ||
           (early > margin && leaves(a, middle, seen, margin));
  return (early > margin && leaves(a, middle, seen, margin)) ||
         (late > margin && leaves(middle, b, seen, margin));
}

bool Signal::has_hidden_pulse(const Span& seen) {
  // With one place there is time to look between each two samples.
  const int stride = places_.size() == 1 ? 1 : parts;
  const double margin = std::clamp(noise_, least_pulse * range_.width(), 0.05 * range_.width()) +
                        1e-12 * range_.size() + seen.width() * stride / parts;
  for (int k = 0; k < parts; k += stride) {
    const Sample& a = samples_[k];
    const Sample& b = samples_[k + stride];
    const Span near =
        stride == parts ? seen : Span{std::min(a.value, b.value), std::max(a.value, b.value)};
    budget_ = search_budget;
    if (excess(a, b, near) > margin && leaves(a, b, near, margin)) return true;
  }
  return false;
}

/// Whether the samples show a lasting change, to a value that other places already have. A shock
/// that runs along the side does that at some place in every step.
bool Signal::is_passing_front(const Span& seen) {
  const Sample first = samples_.front();
  const Sample last = samples_.back();
  const double change = last.value - first.value;
  if (places_.size() == 1 || std::abs(change) < 0.9 * seen.width()) return false;
  for (const double steps : {1, 4}) {
    const double away = steps * (last.time - first.time);
    if ((at(std::min(last.time + away, times_.high)) - last.value) / change < -0.5 ||
        (at(std::max(first.time - away, times_.low)) - first.value) / change > 0.5)
      return false;
  }
  if (outline_time_ != first.time) {
    const Place& here = *place_;
    outline_ = {HUGE_VAL, -HUGE_VAL};
    for (const Place& place : places_) {
      go_to(place);
      outline_.include(at(first.time));
    }
    outline_time_ = first.time;
    go_to(here);
  }
  const double halfway = first.value + 0.5 * change;
  return outline_.low <= halfway && halfway <= outline_.high;
}

bool Signal::is_followed(double from, double to) {
  const Span seen = take_samples(from, to);
  if (!std::isfinite(seen.width())) return true;  // the step itself will report that
  double third_difference = 0;
  for (int k = 0; k + 3 <= parts; ++k) {
    third_difference =
        std::max(third_difference, std::abs(samples_[k + 3].value - samples_[k].value -
                                            3 * (samples_[k + 2].value - samples_[k + 1].value)));
  }
  const double ignored = noise_ + std::min(slight_, slight_area_ / (to - from));
  const bool is_smooth = third_difference <= tolerance_ * seen.width() + ignored &&
                         (!is_seen_once_ || seen.width() <= 0.25 * range_.width() + ignored);
  return (is_smooth || is_passing_front(seen)) && !has_hidden_pulse(seen);
}

double Signal::longest_followed(double time, double end, double least) {
  double bad = end;
  double good = 0.5 * (time + bad);
  for (; !is_followed(time, good); good = 0.5 * (time + bad)) {
    bad = good;
    if (bad - time <= least) return std::min(time + least, end);
  }
  // Only a jump or the edge of a pulse is worth finding exactly.
  while (bad - good > 0.5 * least &&
         (bad - good > 0.1 * (good - time) || !is_followed(good, bad))) {
    const double middle = 0.5 * (good + bad);
    (is_followed(time, middle) ? good : bad) = middle;
  }
  return good;
}

/// Whether steps a thousand times shorter would mostly fail too, all through this one.
bool Signal::is_noise(double time, double end) {
  int failures = 0;
  for (int n = 1; n <= 8; ++n) {
    const double from = time + 0.99 * std::fmod(n * M_SQRT2, 1.0) * (end - time);
    failures += is_followed(from, from + 1e-3 * (end - time)) ? 0 : 1;
  }
  return failures > 6;
}

double Signal::step_end(double time, double end, double least) {
  const double whole = end;
  for (const Place& place : places_) {
    go_to(place);
    if (end - time <= least || is_followed(time, end)) continue;
    const double followed = longest_followed(time, end, least);
    if (followed - time > 1e-3 * (whole - time) || !is_noise(time, whole)) end = followed;
  }
  return std::max(end, std::min(time + least, whole));
}

bool Signal::hides_pulse(double time, double end) {
  return std::ranges::any_of(places_, [&](const Place& place) {
    go_to(place);
    const Span seen = take_samples(time, end);
    return std::isfinite(seen.width()) && has_hidden_pulse(seen);
  });
}

}  // namespace sharpwave
