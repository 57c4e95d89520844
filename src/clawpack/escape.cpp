#include "clawpack/escape.hpp"

#include <sys/time.h>

#include <atomic>
#include <csetjmp>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>

namespace sharpwave {
namespace {
namespace escape {

constexpr int fatal_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

// Handlers may not allocate, so what they have to say goes into fixed storage.
sigjmp_buf way_back;
Failure::Kind kind;
char text[1024];
const void* address;
bool may_hold_locks;

std::atomic<bool> is_calling{false};
thread_local bool is_the_caller = false;
std::atomic<FaultFilter> filter{nullptr};
struct sigaction earlier_actions[NSIG];

/// The routine's own threads have no way back. At least they must not pass for a finished run.
[[noreturn]] void leave(Failure::Kind why) {
  kind = why;
  if (is_the_caller) siglongjmp(way_back, 1);
  std::fprintf(stderr, "sharpwave: the Fortran routine %s\n", text);
  std::_Exit(3);
}

[[noreturn]] void stop_with_text(const char* message, std::size_t length) {
  std::snprintf(text, sizeof text, "stopped the program%s%.*s", length > 0 ? ": " : "",
                static_cast<int>(length), length > 0 ? message : "");
  leave(Failure::Kind::stop);
}

[[noreturn]] void stop_with_code(int code) {
  std::snprintf(text, sizeof text, "stopped the program with code %d", code);
  leave(Failure::Kind::stop);
}

[[noreturn]] void stop_with_error(const char* place, const char* format, std::va_list values) {
  char message[sizeof text / 2];
  std::vsnprintf(message, sizeof message, format, values);
  std::snprintf(text, sizeof text, "stopped with a runtime error: %s%s%s", place,
                *place != 0 ? ": " : "", message);
  leave(Failure::Kind::stop);
}

[[noreturn]] void error_at(const char* place, const char* format, ...) {
  std::va_list values;
  va_start(values, format);
  stop_with_error(place, format, values);
}

[[noreturn]] void error_anywhere(const char* format, ...) {
  std::va_list values;
  va_start(values, format);
  stop_with_error("", format, values);
}

[[noreturn]] void exit_with(int code) {
  if (!is_calling) std::exit(code);
  may_hold_locks = true;
  stop_with_code(code);
}

/// For a way out that has no stand-in.
void report_exit() {
  if (!is_calling) return;
  std::fputs("sharpwave: the Fortran routine stopped the program\n", stderr);
  std::_Exit(3);
}

void pass_on(int signal, siginfo_t* info, void* context) {
  const struct sigaction& earlier = earlier_actions[signal];
  if ((earlier.sa_flags & SA_SIGINFO) != 0) return earlier.sa_sigaction(signal, info, context);
  sigaction(signal, &earlier, nullptr);
  raise(signal);
}

void on_fatal_signal(int signal, siginfo_t* info, void* context) {
  const bool is_of_memory = signal == SIGSEGV || signal == SIGBUS;
  const FaultFilter first = filter;
  if (is_of_memory && first != nullptr && first(info->si_addr)) return;
  if (!is_the_caller) return pass_on(signal, info, context);
  address = is_of_memory ? info->si_addr : nullptr;
  std::strcpy(text, is_of_memory       ? "crashed on memory that is not its own"
                    : signal == SIGFPE ? "crashed on arithmetic, as when an integer is divided by 0"
                    : signal == SIGABRT ? "aborted"
                                        : "crashed on an instruction that this CPU lacks");
  leave(Failure::Kind::crash);
}

void on_timeout(int signal) {
  if (!is_the_caller && signal == SIGALRM) std::_Exit(1);
  if (!is_the_caller) return;
  std::strcpy(text, "does not return");
  leave(Failure::Kind::endless);
}

void set_timer(int which, int signal, double seconds) {
  struct sigaction action {};
  action.sa_handler = on_timeout;
  action.sa_flags = SA_NODEFER | SA_RESTART;
  sigaction(signal, &action, nullptr);
  const auto microseconds = static_cast<long>(1e6 * seconds);
  itimerval timer{};
  timer.it_value.tv_sec = microseconds / 1000000;
  timer.it_value.tv_usec = static_cast<suseconds_t>(microseconds % 1000000);
  setitimer(which, &timer, nullptr);
}

/// The handlers jump out, so they must leave no signal blocked.
void install_handlers() {
  struct sigaction action {};
  action.sa_sigaction = on_fatal_signal;
  action.sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK;
  for (const int signal : fatal_signals) sigaction(signal, &action, &earlier_actions[signal]);
  std::atexit(report_exit);
}

/// Gives the handlers a stack of their own, for a routine that has used up the thread's.
class SpareStack {
 public:
  SpareStack() {
    stack_t present{};
    if (sigaltstack(nullptr, &present) != 0 || (present.ss_flags & SS_DISABLE) == 0) return;
    stack_.ss_size = 1U << 17U;
    stack_.ss_sp = std::malloc(stack_.ss_size);
    if (stack_.ss_sp != nullptr) sigaltstack(&stack_, nullptr);
  }
  ~SpareStack() {
    stack_.ss_flags = SS_DISABLE;
    if (stack_.ss_sp != nullptr && sigaltstack(&stack_, nullptr) == 0) std::free(stack_.ss_sp);
  }
  SpareStack(const SpareStack&) = delete;
  SpareStack& operator=(const SpareStack&) = delete;

 private:
  stack_t stack_{};
};

bool returns(const std::function<void()>& work) {
  if (sigsetjmp(way_back, 0) != 0) return false;
  is_calling = is_the_caller = true;
  work();
  return true;
}

}  // namespace escape
}  // namespace

std::optional<Failure> call_safely(const std::function<void()>& work) {
  [[maybe_unused]] static const bool once = (escape::install_handlers(), true);
  thread_local const escape::SpareStack spare_stack;
  escape::address = nullptr;
  escape::may_hold_locks = false;
  const bool has_returned = escape::returns(work);
  escape::is_calling = escape::is_the_caller = false;
  if (has_returned) return std::nullopt;
  return Failure{escape::kind, escape::text, escape::address,
                 escape::may_hold_locks || escape::kind == Failure::Kind::endless};
}

void* stand_in_for(const std::string& function) {
  const auto any = [](auto* pointer) { return reinterpret_cast<void*>(pointer); };
  static const std::map<std::string, void*> stand_ins{
      {"_gfortran_stop_string", any(escape::stop_with_text)},
      {"_gfortran_error_stop_string", any(escape::stop_with_text)},
      {"_gfortran_stop_numeric", any(escape::stop_with_code)},
      {"_gfortran_error_stop_numeric", any(escape::stop_with_code)},
      {"_gfortran_runtime_error", any(escape::error_anywhere)},
      {"_gfortran_runtime_error_at", any(escape::error_at)},
      {"_gfortran_os_error_at", any(escape::error_at)},
      {"exit", any(escape::exit_with)}};
  const auto found = stand_ins.find(function);
  return found == stand_ins.end() ? nullptr : found->second;
}

void set_fault_filter(FaultFilter filter) { escape::filter = filter; }

void limit_calls_to(double cpu_seconds, double wall_seconds) {
  escape::set_timer(ITIMER_PROF, SIGPROF, cpu_seconds);
  escape::set_timer(ITIMER_REAL, SIGALRM, wall_seconds);
}

}  // namespace sharpwave
