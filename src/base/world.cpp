// What is the same with and without MPI.
#include "base/world.hpp"

#include "base/errors.hpp"

namespace sharpwave::world {

void together(const std::function<void()>& work) {
  if (size() == 1) return work();
  std::optional<std::string> failure;  // a letter for the kind of error, then its message
  try {
    work();
  } catch (const InputError& error) {
    failure = std::string("i") + error.what();
  } catch (const NumericalError& error) {
    failure = std::string("n") + error.what();
  } catch (const Interrupted&) {
    failure = "s";
  } catch (const std::exception& error) {
    failure = std::string("r") + error.what();
  }
  failure = first_of(failure);
  if (!failure) return;
  if (failure->front() == 'i') throw InputError(failure->substr(1));
  if (failure->front() == 'n') throw NumericalError(failure->substr(1));
  if (failure->front() == 's') throw Interrupted();
  throw ResourceError(failure->substr(1));
}

void on_root(const std::function<void()>& work) {
  together([&] {
    if (is_root()) work();
  });
}

}  // namespace sharpwave::world
