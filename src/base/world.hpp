// The processes that share a run: several under MPI, otherwise one.
// Apart from the questions about ranks, every function here must be called by all ranks alike.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sharpwave::world {

/// Starts MPI unless it runs already, and stops what it started.
class Session {
 public:
  Session();
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

 private:
  [[maybe_unused]] bool owns_mpi_ = false;
};

/// Throws an InputError if a launcher has started this process as one of several, though it is
/// alone in its world. Each would solve the whole problem, and the user would take them for one
/// run.
void refuse_lone_copies();

bool has_mpi();
/// Whether MPI can send from the device's memory.
bool sends_from_device();

int rank();
int size();
int rank_on_node();
int size_on_node();
inline bool is_root() { return rank() == 0; }

double largest(double value);
void add_up(std::int64_t* values, std::size_t count);
void add_up(double* values, std::size_t count);

/// The one reduction of a step.
struct StepNews {
  double wave_rate;    // the largest is kept
  double source_rate;  // likewise
  double request;      // likewise
  double safeguarded;  // these are added
  double computed;     // likewise
};
StepNews combine(StepNews news);

/// The texts of all ranks on this node.
std::vector<std::string> gather_on_node(const std::string& text);

/// The text of the lowest rank that has one.
std::optional<std::string> first_of(const std::optional<std::string>& text);

/// Throws an InputError unless all ranks have the same text. They solve one problem together.
void require_same(const std::string& text, const std::string& what);

/// Runs work that may fail on some ranks only, and then throws the first rank's error on all.
/// The work must not fail between two communications of its own.
void together(const std::function<void()>& work);
void on_root(const std::function<void()>& work);

/// Runs work in a world of only the first `count` ranks, while the others sleep. Such a world
/// cannot write HDF5 files.
void among_first(int count, const std::function<void()>& work);

/// Prints an error once, and ends all ranks with the exit code, whether or not they have failed
/// too. With one rank it returns the code.
int fail(const std::string& message, int code);

/// Messages that travel while other work is done.
class Exchange {
 public:
  struct Message {
    double* values;
    std::int64_t count;
    int peer;
    int tag;
  };

  Exchange();
  ~Exchange();
  void start(const std::vector<Message>& sent, const std::vector<Message>& received);
  void finish();

 private:
  struct Requests;
  std::unique_ptr<Requests> requests_;
};

}  // namespace sharpwave::world
