// What the library has to say while it sets a problem up. It prints nothing itself.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <string>

#include "base/stopwatch.hpp"

namespace sharpwave {

/// Receives what the user should know, but that does not end the run.
using Notify = std::function<void(const std::string&)>;

/// Until this is called, notices are dropped.
void set_notice_receiver(Notify receiver);
void notice(const std::string& text);

/// Follows a long loop of the set-up. Any thread may call `advance`.
class SetUpMeter {
 public:
  SetUpMeter(std::string what, std::int64_t total) : what_(std::move(what)), total_(total) {}

  /// Now and then gives notice of the progress. Throws Interrupted if the user has asked for that.
  void advance(std::int64_t count);

 private:
  std::string what_;
  std::int64_t total_;
  std::atomic<std::int64_t> done_{0};
  Stopwatch stopwatch_;
  std::mutex mutex_;
  double next_notice_ = 1;
};

}  // namespace sharpwave
