// The world of one process, for builds without MPI.
#include <iostream>

#include "base/world.hpp"

namespace sharpwave::world {

Session::Session() { refuse_lone_copies(); }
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
std::vector<std::string> gather_on_node(const std::string& text) { return {text}; }
std::optional<std::string> first_of(const std::optional<std::string>& text) { return text; }

void among_first(int /*count*/, const std::function<void()>& work) { work(); }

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
