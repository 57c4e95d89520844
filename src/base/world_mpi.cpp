// The world of MPI_COMM_WORLD.
#include <mpi.h>
#if __has_include(<mpi-ext.h>)
#include <mpi-ext.h>
#endif

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "base/stopwatch.hpp"
#include "base/world.hpp"

namespace sharpwave::world {
namespace {

struct Ranks {
  int rank = 0;
  int size = 1;
  int rank_on_node = 0;
  int size_on_node = 1;
  MPI_Comm work = MPI_COMM_NULL;
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm failure = MPI_COMM_NULL;  // kept apart, as others may be in the middle of `work`
  MPI_Datatype news_type = MPI_DATATYPE_NULL;
  MPI_Op news_operation = MPI_OP_NULL;
};

Ranks ranks;

// NOLINTNEXTLINE(readability-non-const-parameter): MPI fixes the signature
void merge_news(void* incoming, void* kept, int* /*count*/, MPI_Datatype* /*type*/) {
  const auto& a = *static_cast<StepNews*>(incoming);
  auto& b = *static_cast<StepNews*>(kept);
  b = {std::max(a.wave_rate, b.wave_rate), std::max(a.source_rate, b.source_rate),
       std::max(a.request, b.request), a.safeguarded + b.safeguarded, a.computed + b.computed};
}

void work_in(MPI_Comm group) {
  ranks.work = group;
  MPI_Comm_rank(ranks.work, &ranks.rank);
  MPI_Comm_size(ranks.work, &ranks.size);
  MPI_Comm_split_type(ranks.work, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &ranks.node);
  MPI_Comm_rank(ranks.node, &ranks.rank_on_node);
  MPI_Comm_size(ranks.node, &ranks.size_on_node);
}

void meet_the_others() {
  MPI_Comm all = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &all);
  work_in(all);
  MPI_Comm_dup(MPI_COMM_WORLD, &ranks.failure);
  MPI_Type_contiguous(sizeof(StepNews) / sizeof(double), MPI_DOUBLE, &ranks.news_type);
  MPI_Type_commit(&ranks.news_type);
  MPI_Op_create(merge_news, 1, &ranks.news_operation);
}

void reduce(void* values, std::size_t count, MPI_Datatype type, MPI_Op operation) {
  if (ranks.size > 1)
    MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), type, operation, ranks.work);
}

/// Whether all ranks come here within the time.
bool all_arrive(MPI_Comm group, double seconds) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(group, &request);
  int arrived = 0;
  for (const Stopwatch waiting; arrived == 0 && waiting.seconds() < seconds;) {
    MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return arrived != 0;
}

}  // namespace

Session::Session() {
  int is_running = 0;
  MPI_Initialized(&is_running);
  if (is_running == 0) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    owns_mpi_ = true;
  }
  if (ranks.work == MPI_COMM_NULL) meet_the_others();
  if (ranks.size == 1) refuse_lone_copies();
}

Session::~Session() {
  if (owns_mpi_) MPI_Finalize();
}

bool has_mpi() { return true; }

bool sends_from_device() {
#if defined(SHARPWAVE_CUDA_BACKEND) && defined(MPIX_CUDA_AWARE_SUPPORT) && MPIX_CUDA_AWARE_SUPPORT
  return MPIX_Query_cuda_support() == 1;
#elif defined(SHARPWAVE_HIP_BACKEND) && defined(MPIX_ROCM_AWARE_SUPPORT) && MPIX_ROCM_AWARE_SUPPORT
  return MPIX_Query_rocm_support() == 1;
#else
  const char* cray = std::getenv("MPICH_GPU_SUPPORT_ENABLED");
  return cray != nullptr && std::atoi(cray) == 1;
#endif
}

int rank() { return ranks.rank; }
int size() { return ranks.size; }
int rank_on_node() { return ranks.rank_on_node; }
int size_on_node() { return ranks.size_on_node; }

double largest(double value) {
  reduce(&value, 1, MPI_DOUBLE, MPI_MAX);
  return value;
}

void add_up(std::int64_t* values, std::size_t count) {
  reduce(values, count, MPI_INT64_T, MPI_SUM);
}

void add_up(double* values, std::size_t count) { reduce(values, count, MPI_DOUBLE, MPI_SUM); }

StepNews combine(StepNews news) {
  reduce(&news, 1, ranks.news_type, ranks.news_operation);
  return news;
}

std::vector<std::string> gather_on_node(const std::string& text) {
  if (ranks.size_on_node == 1) return {text};
  int longest = static_cast<int>(text.size()) + 1;
  MPI_Allreduce(MPI_IN_PLACE, &longest, 1, MPI_INT, MPI_MAX, ranks.node);
  std::string own = text;
  own.resize(longest);
  std::string all(own.size() * ranks.size_on_node, '\0');
  MPI_Allgather(own.data(), longest, MPI_CHAR, all.data(), longest, MPI_CHAR, ranks.node);
  std::vector<std::string> texts;
  for (std::size_t at = 0; at < all.size(); at += own.size()) texts.emplace_back(&all[at]);
  return texts;
}

std::optional<std::string> first_of(const std::optional<std::string>& text) {
  if (ranks.size == 1) return text;
  int speaker = text ? ranks.rank : ranks.size;
  reduce(&speaker, 1, MPI_INT, MPI_MIN);
  if (speaker == ranks.size) return std::nullopt;
  std::string result = text.value_or("");
  int length = static_cast<int>(result.size());
  MPI_Bcast(&length, 1, MPI_INT, speaker, ranks.work);
  result.resize(length);
  MPI_Bcast(result.data(), length, MPI_CHAR, speaker, ranks.work);
  return result;
}

void among_first(int count, const std::function<void()>& work) {
  if (count >= ranks.size) return work();
  const Ranks all = ranks;
  MPI_Comm group = MPI_COMM_NULL;
  MPI_Comm_split(all.work, all.rank < count ? 0 : MPI_UNDEFINED, all.rank, &group);
  if (group != MPI_COMM_NULL) {
    work_in(group);
    try {
      work();
    } catch (...) {  // `fail` will end the sleepers too
      ranks = all;
      throw;
    }
    MPI_Comm_free(&ranks.node);
    MPI_Comm_free(&group);
    ranks = all;
  }
  all_arrive(all.work, HUGE_VAL);
}

int fail(const std::string& message, int code) {
  // Later ranks wait longer, so that the first of several lone failures is the one that speaks.
  const bool is_shared =
      ranks.size == 1 || all_arrive(ranks.failure, 5 + 5.0 * ranks.rank / ranks.size);
  if (!is_shared || ranks.rank == 0) std::fprintf(stderr, "%s\n", message.c_str());
  if (ranks.size == 1) return code;
  std::fflush(nullptr);
  if (!is_shared) MPI_Abort(MPI_COMM_WORLD, code);
  MPI_Barrier(ranks.failure);
  std::_Exit(code);  // MPI_Finalize would have HDF5 try again to close a file that failed
}

struct Exchange::Requests {
  std::vector<MPI_Request> pending;
};

Exchange::Exchange() : requests_(std::make_unique<Requests>()) {}
Exchange::~Exchange() = default;

void Exchange::start(const std::vector<Message>& sent, const std::vector<Message>& received) {
  std::vector<MPI_Request>& pending = requests_->pending;
  pending.clear();
  for (const Message& m : received) {
    MPI_Irecv(m.values, static_cast<int>(m.count), MPI_DOUBLE, m.peer, m.tag, ranks.work,
              &pending.emplace_back());
  }
  for (const Message& m : sent) {
    MPI_Isend(m.values, static_cast<int>(m.count), MPI_DOUBLE, m.peer, m.tag, ranks.work,
              &pending.emplace_back());
  }
}

void Exchange::finish() {
  std::vector<MPI_Request>& pending = requests_->pending;
  MPI_Waitall(static_cast<int>(pending.size()), pending.data(), MPI_STATUSES_IGNORE);
}

}  // namespace sharpwave::world
