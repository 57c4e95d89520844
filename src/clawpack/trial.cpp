#include "clawpack/trial.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <utility>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace sharpwave {
namespace {

// A call takes microseconds, but the first may build tables.
constexpr double seconds_for_first_call = 10;
constexpr double seconds_for_real_call = 1;
constexpr double seconds_for_made_up_call = 0.1;
/// For a routine that waits, and so takes no CPU time.
constexpr double seconds_of_waiting = 60;

void copy_resized(const std::vector<double>& values, int count, double* to) {
  for (int n = 0; n < count; ++n) to[n] = n < std::ssize(values) ? values[n] : 1;
}

/// The end of what a call has printed, on one line.
std::string printed_since(off_t start) {
  std::fflush(nullptr);
  const off_t end = lseek(STDOUT_FILENO, 0, SEEK_CUR);
  start = std::max<off_t>(start, end - 2000);
  std::string bytes(std::max<off_t>(end - start, 0), ' ');
  if (pread(STDOUT_FILENO, bytes.data(), bytes.size(), start) <= 0) return "";
  std::ranges::replace(bytes, '\n', ' ');
  const auto are_blank = [](char a, char b) { return a == ' ' && b == ' '; };
  bytes.erase(std::unique(bytes.begin(), bytes.end(), are_blank), bytes.end());
  return std::string(trim(bytes));
}

/// The child reads nothing, prints to a file of its own and leaves no core.
void isolate_child() {
  const int nowhere = open("/dev/null", O_RDWR);
  std::FILE* const printed = std::tmpfile();
  dup2(nowhere, STDIN_FILENO);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
    dup2(printed != nullptr ? fileno(printed) : nowhere, stream);
  const rlimit none{0, 0};
  setrlimit(RLIMIT_CORE, &none);
  limit_calls_to(0, seconds_of_waiting);
#ifdef _OPENMP
  omp_set_num_threads(1);  // the parent's threads are not copied, and a team would wait for them
#endif
}

/// Only the pages that are used take memory.
struct Mailbox {
  bool is_full;
  std::size_t length;
  char bytes[1U << 24U];
};

}  // namespace

bool Answer::is_finite() const {
  return !failure && std::ranges::all_of(numbers, [](double x) { return std::isfinite(x); });
}

bool Answer::is_blank() const {
  return std::ranges::all_of(numbers, [](double x) { return x == 0; });
}

bool Answer::differs_from(const Answer& other) const {
  if (failure || other.failure) return false;
  if (!is_finite() || !other.is_finite()) return is_finite() != other.is_finite();
  double size = 0;
  double difference = 0;
  for (std::size_t n = 0; n < numbers.size(); ++n) {
    size = std::max(size, std::abs(numbers[n]));
    difference = std::max(difference, std::abs(numbers[n] - other.numbers[n]));
  }
  return difference > 1e-6 * size;
}

Trial::Trial(const Routine& routine) : routine_(routine), row_(routine.sizes) {
  routine.set_constants();
}

Answer Trial::solve(const CellPair& pair, int place, int states, bool is_shuffled) {
  if (last_word_) return {last_word_};
  const auto [variables, waves, materials] = row_.sizes;
  row_.start(states);
  for (int i = 0; i < states; ++i) {
    const bool is_swapped = is_shuffled && i != place - 1 && i != place;
    const CellValues& cell = (i < place) != is_swapped ? pair.left : pair.right;
    copy_resized(cell.q, variables, row_.q + i * variables);
    copy_resized(cell.aux, materials, row_.aux + i * materials);
  }
  const std::vector<double> before(row_.q, row_.q + states * variables);

  const off_t printed = lseek(STDOUT_FILENO, 0, SEEK_CUR);
  const double usual = pair.is_real ? seconds_for_real_call : seconds_for_made_up_call;
  limit_calls_to(std::exchange(is_first_call_, false) ? seconds_for_first_call : usual,
                 pair.is_real ? seconds_of_waiting : 10 * usual);
  auto failure = routine_.solve(pair.axis, row_);
  limit_calls_to(0, seconds_of_waiting);
  if (failure) {
    if (const std::string text = printed_since(printed); !text.empty())
      failure->text += fmt::format(" (it printed \"{}\")", text);
    if (failure->may_hold_locks) last_word_ = failure;
    return {failure};
  }
  Answer answer{std::nullopt, {}, !std::equal(before.begin(), before.end(), row_.q)};
  for (const auto& [values, count] : {std::pair{row_.left_going, variables},
                                      {row_.right_going, variables},
                                      {row_.speeds, waves},
                                      {row_.waves, waves * variables}}) {
    answer.numbers.insert(answer.numbers.end(), values + place * count,
                          values + (place + 1) * count);
  }
  return answer;
}

std::vector<Answer> Trial::solve_all(const std::vector<CellPair>& pairs) {
  std::vector<Answer> answers;
  for (const CellPair& pair : pairs) {
    Answer answer = solve(pair);
    if (last_word_) break;
    answers.push_back(std::move(answer));
  }
  return answers;
}

std::optional<std::string> in_child(const std::function<std::string()>& work) {
  const auto pages = map_pages(sizeof(Mailbox), PROT_READ | PROT_WRITE, MAP_SHARED);
  auto* const mailbox = reinterpret_cast<Mailbox*>(pages.get());
  std::fflush(nullptr);
  const pid_t child = fork_between_calls();
  if (child < 0) {
    throw ResourceError(std::string("cannot start a process to try the Fortran routine in: ") +
                        std::strerror(errno));
  }
  if (child == 0) {
    isolate_child();
    try {
      mailbox->length = work().copy(mailbox->bytes, sizeof mailbox->bytes);
      mailbox->is_full = true;
    } catch (...) {  // the child must not go on as the parent would
    }
    _exit(0);
  }
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  if (!mailbox->is_full) return std::nullopt;
  return std::string(mailbox->bytes, mailbox->length);
}

}  // namespace sharpwave
