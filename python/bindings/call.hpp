// How Python enters the library: one thread at a time, without the interpreter's lock, and so that
// Ctrl-C is heard.
#pragma once

#include <nanobind/nanobind.h>

#include <exception>
#include <functional>
#include <string>

namespace sharpwave::python {

namespace nb = nanobind;

/// Does `work` without the interpreter's lock, once no other thread is in the library. If Python
/// has raised an exception meanwhile, that is thrown in the end.
void call(const std::function<void()>& work);

/// The same for a destructor, which no signal may stop.
void call_to_release(const std::function<void()>& work) noexcept;

/// Runs Python code from within such work.
void with_interpreter(const std::function<void()>& code);

/// The same where no exception may pass. If it raises, the library is asked to stop as by a signal.
void call_back(const std::function<void()>& code);

/// Starts Kokkos, which then runs until the interpreter has ended. For use within a call.
void need_runtime();

/// Messages may quote a file that is not UTF-8.
nb::str to_str(const std::string& text);

/// Connects the library's errors, notices and interrupts to Python's.
void bind_calls(nb::module_& module);

}  // namespace sharpwave::python
