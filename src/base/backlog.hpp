// Work that goes on behind the thread that gives it.
#pragma once

#include <functional>
#include <future>

namespace sharpwave {

/// Its tasks run one after another. After one that throws, none runs, and a later call throws the
/// error. It waits for them as it ends.
class Backlog {
 public:
  /// Waits first if the tasks have fallen far behind.
  void add(const std::function<void()>& task);
  void wait();
  /// Throws the error, if it is known by now.
  void poll();

 private:
  std::future<void> last_;
  int pending_ = 0;  // at most
};

}  // namespace sharpwave
