// Stopping at the end of a step when a user or a scheduler asks for it.
#pragma once

namespace sharpwave {

/// From now on SIGINT, SIGTERM and SIGUSR1 set a flag and do not end the process.
/// A second SIGINT does end it.
void catch_interrupts();

bool is_interrupted();

}  // namespace sharpwave
