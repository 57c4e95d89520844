// Stopping at the end of a step when a user or a scheduler asks for it.
#pragma once

namespace sharpwave {

/// From now on SIGINT, SIGTERM and SIGUSR1 set a flag and do not end the process.
/// A second SIGINT does end it.
void catch_interrupts();

/// For a host that keeps the signals to itself: `check` is asked in place of that flag, from any
/// thread.
void set_interrupt_check(bool (*check)());

bool is_interrupted();
/// For the set-up: throws Interrupted if so.
void stop_if_interrupted();

}  // namespace sharpwave
