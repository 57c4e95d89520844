// Work that goes on behind the thread that gives it.
#pragma once

#include <deque>
#include <functional>
#include <future>
#include <mutex>

namespace sharpwave {

/// Its tasks run one after another, on one thread that lives while there are any. After one that
/// throws, none runs, and a later call throws the error. It waits for them as it ends.
class Backlog {
 public:
  /// Waits first if the tasks have fallen far behind.
  void add(const std::function<void()>& task);
  void wait();
  /// Throws the error, if it is known by now.
  void poll();

 private:
  void work();

  std::mutex mutex_;
  std::deque<std::function<void()>> tasks_;  // the first is under way
  std::future<void> worker_;
};

}  // namespace sharpwave
