#include "base/backlog.hpp"

#include <algorithm>
#include <memory>
#include <system_error>

#include "base/parallel.hpp"

namespace sharpwave {

void Backlog::add(const std::function<void()>& task) {
  constexpr int most_pending = 8;
  if (pending_ >= most_pending) wait();
  const auto earlier = std::make_shared<std::future<void>>(std::move(last_));
  const auto work = [earlier, task] {
    if (earlier->valid()) earlier->get();
    task();
  };
  try {
    // One core is left to the thread that keeps a GPU fed.
    last_ = std::async(std::launch::async, [work, threads = std::max(1, parallel_threads() - 1)] {
      set_parallel_threads(threads);
      work();
    });
    ++pending_;
  } catch (const std::system_error&) {  // no thread could be had
    work();
  }
}

void Backlog::wait() {
  pending_ = 0;
  if (last_.valid()) last_.get();
}

void Backlog::poll() {
  if (last_.valid() && last_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) wait();
}

}  // namespace sharpwave
