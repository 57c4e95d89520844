#include "base/notice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/interrupt.hpp"

namespace sharpwave {
namespace {

Notify notice_receiver;

}  // namespace

void set_notice_receiver(Notify receiver) { notice_receiver = std::move(receiver); }

void notice(const std::string& text) {
  if (notice_receiver) notice_receiver(text);
}

void SetUpMeter::advance(std::int64_t count) {
  stop_if_interrupted();
  const std::int64_t done = done_ += count;
  const std::unique_lock lock(mutex_, std::try_to_lock);
  const double seconds = stopwatch_.seconds();
  if (!lock || seconds < next_notice_) return;
  next_notice_ = seconds + std::clamp(0.5 * seconds, 1.0, 60.0);
  const double share = static_cast<double>(done) / static_cast<double>(total_);
  notice(fmt::format("setting up {}: {:.0f}%, {:.0f} s remaining", what_, 100 * share,
                     seconds * (1 / share - 1)));
}

}  // namespace sharpwave
