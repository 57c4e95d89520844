// The world of one process, for builds without MPI.
#include <cstdlib>
#include <iostream>

#include "base/errors.hpp"
#include "base/world.hpp"

namespace sharpwave::world {

Session::Session() {
  // Each of the copies would solve the whole problem, and the user would take them for one run.
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    const char* count = std::getenv(name);
    if (count != nullptr && std::atoi(count) > 1) {
      throw InputError(
          "this build has no MPI, but was started on several ranks; use ./quickstart build --mpi");
    }
  }
}
Session::~Session() = default;

bool has_mpi() { return false; }
bool sends_from_device() { return false; }
int rank() { return 0; }
int size() { return 1; }
int rank_on_node() { return 0; }
int size_on_node() { return 1; }

double largest(double value) { return value; }
void add_up(std::int64_t* /*values*/, std::size_t /*count*/) {}
void add_up(double* /*values*/, std::size_t /*count*/) {}
StepNews combine(StepNews news) { return news; }
std::optional<std::string> first_of(const std::optional<std::string>& text) { return text; }

int fail(const std::string& message, int code) {
  std::cerr << message << '\n';
  return code;
}

// One rank has no neighbours, so its lists of messages are always empty.
struct Exchange::Requests {};
Exchange::Exchange() = default;
Exchange::~Exchange() = default;
void Exchange::start(const std::vector<Message>& /*sent*/,
                     const std::vector<Message>& /*received*/) {}
void Exchange::finish() {}

}  // namespace sharpwave::world
