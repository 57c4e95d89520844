#include "base/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <initializer_list>

#include "base/errors.hpp"

namespace sharpwave {
namespace {

std::atomic<bool> interrupted{false};
bool (*interrupt_check)() = nullptr;

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { interrupted = true; };
  action.sa_flags = SA_RESTART;  // so that a frame being written is not cut short
  for (const int signal : {SIGTERM, SIGUSR1}) sigaction(signal, &action, nullptr);
  action.sa_flags |= SA_RESETHAND;
  sigaction(SIGINT, &action, nullptr);
}

void set_interrupt_check(bool (*check)()) { interrupt_check = check; }

bool is_interrupted() {
  return interrupt_check != nullptr ? interrupt_check() : interrupted.load();
}

void stop_if_interrupted() {
  if (is_interrupted()) throw Interrupted();
}

}  // namespace sharpwave
