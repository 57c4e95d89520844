#include "clawpack/globals_trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <set>

#include "clawpack/trace.hpp"
#include "kernels/numbers/portability.hpp"

namespace sharpwave {
namespace {

/// What a read shows an entry to be, if that is not its type; else null.
const char* contradiction(const Access& read, const Constants::Entry& entry) {
  const bool is_double = entry.is_real && entry.bytes == 8;
  switch (read.operand) {
    case Operand::real8:
      return is_double ? nullptr : "a double; write a plain number";
    case Operand::real4:
      return entry.is_real && !is_double ? nullptr : "real*4; write { real4 = 0.5 }";
    case Operand::integer8:
      return entry.is_real ? "integer*8; write { integer8 = 2 }" : nullptr;
    case Operand::short_integer:
      return entry.is_real ? "an integer or a logical; write { integer = 2 }, true or false"
                           : nullptr;
    case Operand::four_bytes:
      return is_double ? "an integer, a logical or real*4; write { integer = 2 }, true, false or "
                         "{ real4 = 0.5 }"
                       : nullptr;
    default:
      return nullptr;
  }
}

[[noreturn]] void refuse_type(const Constants& constants, const Constants::Entry& entry,
                              std::size_t offset, const std::string& type) {
  entry.origin.refuse(fmt::format("is given as {}, but the routine reads byte {} of {} as {}",
                                  entry.describe_type(), offset, constants.global->describe(),
                                  type));
}

/// The reads of bytes that no write reaches: before them, or, if `ever`, at all.
std::vector<Access> reads_of_input(const std::vector<Access>& accesses, bool ever) {
  std::set<std::pair<const Global*, std::size_t>> written;
  const auto note = [&](const Access& access) {
    for (int n = 0; n < access.bytes_written; ++n)
      written.emplace(access.global, access.offset + n);
  };
  if (ever) std::for_each(accesses.begin(), accesses.end(), note);
  std::vector<Access> reads;
  for (const Access& access : accesses) {
    if (!ever) note(access);
    if (written.count({access.global, access.offset}) == 0) reads.push_back(access);
  }
  return reads;
}

/// A plain copy of 8 bytes shows no type. But as doubles, small integers are all flushed to zero,
/// so a routine that can tell two of them apart does not take them for doubles.
bool is_used_as_integer8(const Routine& routine, std::size_t block, const Constants::Entry& entry,
                         const TrialProblems& problems) {
  if (entry.value != std::floor(entry.value) || std::abs(entry.value) > 1e15) return false;
  const auto answers = [&](std::int64_t bits) {
    auto constants = std::make_shared<std::vector<Constants>>(*routine.constants);
    std::memcpy(&(*constants)[block].bytes[entry.offset], &bits, sizeof bits);
    Routine changed = routine;
    changed.constants = constants;
    Trial trial(changed);
    std::vector<Answer> all;
    [[maybe_unused]] const FlushSubnormals flush{};
    for (const CellPair& pair : problems.all()) all.push_back(trial.solve(pair));
    return all;
  };
  const auto count = static_cast<std::int64_t>(std::abs(entry.value));
  const auto meant = answers(count);
  const auto other = answers(count + 1000);
  const auto zero = answers(0);
  for (std::size_t n = 0; n < meant.size(); ++n) {
    if (meant[n].differs_from(other[n]) || meant[n].differs_from(zero[n]) ||
        meant[n].failure.has_value() != other[n].failure.has_value()) {
      return true;
    }
  }
  return false;
}

void check_types(const Routine& routine, std::size_t block, const std::vector<Access>& reads,
                 const TrialProblems& problems) {
  const Constants& constants = (*routine.constants)[block];
  std::set<const Constants::Entry*> copied;
  for (const Access& read : reads) {
    if (read.global != constants.global) continue;
    const Constants::Entry* entry = constants.entry_at(read.offset);
    if (entry == nullptr && read.operand != Operand::unknown) {
      constants.origin.refuse(
          fmt::format("gives no value for byte {} of {}, which the routine reads", read.offset,
                      constants.global->describe()));
    }
    if (entry == nullptr || entry->suits_any_type()) continue;
    if (const char* type = contradiction(read, *entry))
      refuse_type(constants, *entry, read.offset, type);
    if (read.operand == Operand::eight_bytes && entry->is_real && entry->bytes == 8)
      copied.insert(entry);
  }
  for (const Constants::Entry* entry : copied) {
    if (is_used_as_integer8(routine, block, *entry, problems))
      refuse_type(constants, *entry, entry->offset,
                  "an integer; write { integer8 = 2 } or { integer = 2 }");
  }
}

void check_unset(const std::vector<Access>& reads, const Origin& origin) {
  std::vector<const Global*> unset;
  for (const Access& read : reads) {
    // An earlier run in this process may have had the routine fill it.
    if (read.global->is_unset() && read.global->address[read.offset] == 0 &&
        read.global->use != Global::Use::written &&
        std::find(unset.begin(), unset.end(), read.global) == unset.end()) {
      unset.push_back(read.global);
    }
  }
  if (!unset.empty()) origin.refuse("the routine " + describe_unset(unset));
}

void trace_and_check(const Routine& routine, const TrialProblems& problems, const Origin& origin) {
  Trial trial(routine, true);
  const std::vector<CellPair> pairs = problems.all();
  bool has_overrun = false;
  bool is_endless = false;
  const auto accesses = trace_globals(*routine.library, pairs.size(), [&](std::size_t n) {
    const auto failure = trial.solve(pairs[n]).failure;
    if (failure && failure->kind == Failure::Kind::overrun) has_overrun = true;
    if (failure && failure->kind == Failure::Kind::endless && pairs[n].is_real) is_endless = true;
  });
  // A flag that is read and later raised is the routine's own, and a call that is cut short hides
  // that.
  if (!has_overrun) check_unset(reads_of_input(accesses, true), origin);
  const std::vector<Access> reads = reads_of_input(accesses, false);
  for (std::size_t block = 0; block < routine.constants->size(); ++block)
    check_types(routine, block, reads, problems);
  // So that the user need not wait for it a second time.
  if (is_endless && !accesses.empty())
    origin.refuse("on the initial state, the routine does not return");
}

/// These cannot be traced. But one that stays zero, and whose value matters, is an input.
void check_threadprivate(const Routine& routine, const TrialProblems& problems,
                         const Origin& origin) {
  Trial trial(routine);
  for (const Global& global : routine.library->threadprivate()) {
    for (const auto& loop : problems.loops) {
      const Answer unset = trial.solve(loop[0]);
      if (!global.is_all_zeros()) break;
      std::fill_n(global.address, global.bytes, 0x3F);  // an ordinary number in every type
      if (trial.solve(loop[0]).differs_from(unset)) {
        origin.refuse(
            fmt::format("the routine reads {}, which is threadprivate and cannot be set; compile "
                        "it without OpenMP",
                        global.describe()));
      }
      std::fill_n(global.address, global.bytes, 0);
    }
  }
}

void refuse_from_child(const std::function<void()>& check) {
  const auto refusal = in_child([&]() -> std::string {
    try {
      check();
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  });
  if (refusal && !refusal->empty()) throw InputError(*refusal);
}

}  // namespace

void try_globals(const Routine& routine, const TrialProblems& problems, const Origin& origin) {
  if (!routine.library->globals().empty())
    refuse_from_child([&] { trace_and_check(routine, problems, origin); });
  if (!routine.library->threadprivate().empty())
    refuse_from_child([&] { check_threadprivate(routine, problems, origin); });
}

}  // namespace sharpwave
