// A threaded loop for set-up work on the host.
#pragma once

#include <cstdint>
#include <functional>

namespace sharpwave {

/// Calls work(begin, end) on ranges that together cover [0, count), one per thread. If any throw,
/// this throws what the earliest range threw, so that the message does not depend on the threads.
void in_parallel(std::int64_t count, const std::function<void(std::int64_t, std::int64_t)>& work,
                 int cells_per_item = 1);

/// How many threads that takes, when this thread calls it.
int parallel_threads();
void set_parallel_threads(int count);

/// Whether this thread is one of several at work.
bool is_in_parallel();

/// Ends this thread's pool, which starts again when it is needed. The child of a fork would wait
/// for ever on the threads that it has not inherited.
void release_threads();

}  // namespace sharpwave
