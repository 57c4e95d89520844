// What is the same with and without MPI.
#include "base/world.hpp"

#include <cstdlib>

#include "base/errors.hpp"

namespace sharpwave::world {
namespace {

long launcher_says(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::atol(value) : -1;
}

/// The variable by which a launcher shows that it started several tasks, or nothing.
const char* sign_of_several_tasks() {
  for (const char* size : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_SIZE", "PALS_LOCAL_SIZE"}) {
    if (launcher_says(size) > 1) return size;
  }
  // A batch script or an interactive shell has the job's SLURM_NTASKS too, but is one task.
  const long step = launcher_says("SLURM_STEP_ID");
  const char* tasks = launcher_says("SLURM_STEP_NUM_TASKS") < 0 && step >= 0 && step < 0xFFFFFFF0
                          ? "SLURM_NTASKS"
                          : "SLURM_STEP_NUM_TASKS";
  if (launcher_says(tasks) > 1 && launcher_says("SLURM_PTY_PORT") < 0) return tasks;
  for (const char* rank : {"SLURM_PROCID", "PMIX_RANK", "PMI_RANK"}) {
    if (launcher_says(rank) > 0) return rank;
  }
  return nullptr;
}

}  // namespace

void refuse_lone_copies() {
  const char* sign = sign_of_several_tasks();
  if (sign == nullptr || launcher_says("SHARPWAVE_INDEPENDENT_TASKS") == 1) return;
  const std::string start =
      std::string("was started on several ranks (") + sign + "=" + std::getenv(sign) + ")";
  throw InputError(
      (has_mpi() ? "this program " + start +
                       ", but its MPI sees only one; use that MPI's own mpirun, or srun --mpi=pmix"
                 : "this build has no MPI, but " + start + "; use ./quickstart build --mpi") +
      ". If each task has a problem of its own, set SHARPWAVE_INDEPENDENT_TASKS=1");
}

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

void require_same(const std::string& text, const std::string& what) {
  if (largest(first_of(text) == text ? 0 : 1) == 0) return;
  throw InputError("the ranks were given different " + what +
                   ", but they solve one problem together; for independent tasks, use a build "
                   "without MPI");
}

void on_root(const std::function<void()>& work) {
  together([&] {
    if (is_root()) work();
  });
}

}  // namespace sharpwave::world
