#include "base/backlog.hpp"

#include <algorithm>
#include <system_error>

#include "base/parallel.hpp"

namespace sharpwave {

void Backlog::add(const std::function<void()>& task) {
  constexpr std::size_t most_pending = 8;
  {
    const std::lock_guard lock(mutex_);
    if (!tasks_.empty() && tasks_.size() < most_pending) return tasks_.push_back(task);
  }
  wait();
  tasks_.push_back(task);
  try {
    // One core is left to the thread that keeps a GPU fed.
    worker_ = std::async(std::launch::async, [this, threads = std::max(1, parallel_threads() - 1)] {
      set_parallel_threads(threads);
      work();
    });
  } catch (const std::system_error&) {  // no thread could be had
    tasks_.clear();
    task();
  }
}

void Backlog::work() {
  std::unique_lock lock(mutex_);
  for (; !tasks_.empty(); tasks_.pop_front()) {
    const std::function<void()>& task = tasks_.front();
    lock.unlock();
    task();
    lock.lock();
  }
}

void Backlog::wait() {
  if (!worker_.valid()) return;
  worker_.wait();
  tasks_.clear();  // those behind one that threw
  worker_.get();
}

void Backlog::poll() {
  if (worker_.valid() && worker_.wait_for(std::chrono::seconds(0)) == std::future_status::ready)
    wait();
}

}  // namespace sharpwave
