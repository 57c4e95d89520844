#include "call.hpp"

#include <dlfcn.h>

#include <atomic>
#include <mutex>
#include <thread>
#include <utility>

#include "base/errors.hpp"
#include "base/interrupt.hpp"
#include "base/notice.hpp"
#include "base/parallel.hpp"
#include "base/stopwatch.hpp"
#include "device/runtime.hpp"

namespace Kokkos {  // whose headers would need the device's compiler
void finalize();
}

namespace sharpwave::python {
namespace {

constexpr std::chrono::milliseconds between_looks{100};

std::timed_mutex library;
/// Held by the next in line, so that a thread which calls again at once cannot pass it.
std::timed_mutex queue;
thread_local int depth = 0;  // of this thread's calls, which a callback nests
thread_local Stopwatch since_look;

/// What Python has raised during the call in progress.
std::atomic<bool> has_raised{false};
std::exception_ptr raised;

/// Never deleted by a static destructor, which would come after Kokkos's own.
Runtime* runtime = nullptr;

/// When the interpreter ends, it stops a daemon thread that wants its lock by unwinding the stack.
/// That would abort the process at the next `noexcept`, so the thread sleeps until the exit
/// instead.
template <class Code>
void unless_ended(const Code& code) {
  struct Sleeper {
    bool is_done = false;
    ~Sleeper() {
      while (!is_done && std::uncaught_exceptions() == 0)
        std::this_thread::sleep_for(between_looks);
    }
  } sleeper;
  code();
  sleeper.is_done = true;
}

class WithoutInterpreter {
 public:
  WithoutInterpreter() = default;
  ~WithoutInterpreter() {
    unless_ended([&] { PyEval_RestoreThread(state_); });
  }
  WithoutInterpreter(const WithoutInterpreter&) = delete;
  WithoutInterpreter& operator=(const WithoutInterpreter&) = delete;

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

void raise_signals() {
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

class Turn {
 public:
  explicit Turn(bool hears_signals) {
    if (depth == 0) {
      const auto place = wait_for(queue, hears_signals);
      lock_ = wait_for(library, hears_signals);
      since_look = {};
    }
    ++depth;
  }
  ~Turn() { --depth; }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

 private:
  using Lock = std::unique_lock<std::timed_mutex>;

  static Lock wait_for(std::timed_mutex& mutex, bool hears_signals) {
    Lock lock(mutex, std::defer_lock);
    while (!lock.try_lock_for(between_looks)) {
      if (hears_signals) with_interpreter(raise_signals);
    }
    return lock;
  }

  Lock lock_;
};

/// Any thread may ask, but only the caller looks for signals.
bool is_asked_to_stop() {
  if (depth > 0 && since_look.seconds() > std::chrono::duration<double>(between_looks).count()) {
    since_look = {};
    call_back(raise_signals);
  }
  return has_raised;
}

nb::object from_messages(const char* name) {
  return nb::module_::import_("sharpwave._messages").attr(name);
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto raise = [](const char* type, const std::exception& error) {
    PyErr_SetObject(from_messages(type).ptr(), to_str(error.what()).ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const NumericalError& error) {
    raise("NumericalError", error);
  } catch (const Interrupted&) {  // on another rank
    PyErr_SetNone(PyExc_KeyboardInterrupt);
  } catch (const std::runtime_error& error) {
    raise("ResourceError", error);
  }
}

/// See cmake/python.cmake.
void show_kokkos_to_kernels() {
  Dl_info kokkos{};
  if (dladdr(reinterpret_cast<void*>(&Kokkos::finalize), &kokkos) == 0 ||
      dlopen(kokkos.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL) == nullptr)
    throw ResourceError("cannot find the Kokkos that this module was linked with");
}

void stop_runtime() {
  // A daemon thread may still be stepping, and is given the time to end its slice.
  if (library.try_lock_for(10 * between_looks)) delete runtime;
}

}  // namespace

void call(const std::function<void()>& work) {
  std::exception_ptr error;
  {
    const WithoutInterpreter released;
    const Turn turn(true);
    try {
      work();
    } catch (...) {
      error = std::current_exception();
    }
    if (has_raised.exchange(false)) error = std::exchange(raised, nullptr);
  }
  if (error) std::rethrow_exception(error);
}

void call_to_release(const std::function<void()>& work) noexcept {
  // The collector may run in a notice from a worker thread, for which the caller is waiting.
  if (is_in_parallel()) return work();
  const WithoutInterpreter released;
  const Turn turn(false);
  work();
}

void with_interpreter(const std::function<void()>& code) {
  PyGILState_STATE state{};
  unless_ended([&] { state = PyGILState_Ensure(); });
  const std::unique_ptr<PyGILState_STATE, void (*)(const PyGILState_STATE*)> held(
      &state, [](const PyGILState_STATE* taken) { PyGILState_Release(*taken); });
  unless_ended(code);
}

void call_back(const std::function<void()>& code) {
  if (has_raised) return;
  try {
    with_interpreter(code);
  } catch (const nb::python_error&) {
    raised = std::current_exception();
    has_raised = true;
  }
}

void need_runtime() {
  if (runtime == nullptr) runtime = new Runtime;
}

nb::str to_str(const std::string& text) {
  return nb::steal<nb::str>(
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

void bind_calls(nb::module_& module) {
  show_kokkos_to_kernels();
  nb::register_exception_translator(translate);
  set_interrupt_check(is_asked_to_stop);
  set_notice_receiver([](const std::string& text) {
    if (world::is_root()) call_back([&] { from_messages("receive")(to_str(text)); });
  });
  Py_AtExit(stop_runtime);
  module.def("release_threads", release_threads);
}

}  // namespace sharpwave::python
