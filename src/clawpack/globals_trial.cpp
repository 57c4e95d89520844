#include "clawpack/globals_trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

namespace sharpwave {
namespace {

using Answers = std::vector<Answer>;

/// Only finite answers of `changed` count, since a changed global may be nonsense to the routine.
bool departs(const Answers& changed, const Answers& usual) {
  for (std::size_t n = 0; n < std::min(changed.size(), usual.size()); ++n) {
    if (changed[n].is_finite() && changed[n].differs_from(usual[n])) return true;
  }
  return false;
}

/// The routine, with other bytes for one of the globals that the file gives.
Routine with_bytes(Routine routine, const Global& global, const std::string& bytes) {
  auto constants = std::make_shared<std::vector<Constants>>(*routine.constants);
  for (Constants& given : *constants) {
    if (given.global->name == global.name) given.bytes = bytes;
  }
  routine.constants = constants;
  return routine;
}

/// The lower half of a double holds its last digits. If the answers are alike at both ends of that
/// range, and differ in between, then the routine reads those 4 bytes on their own.
bool is_read_in_halves(const Routine& routine, const Constants& given,
                       const Constants::Entry& entry, const std::vector<CellPair>& pairs) {
  const auto bits = std::bit_cast<std::uint64_t>(entry.value);
  const auto answers_with = [&](std::uint64_t lower_half) {
    const std::uint64_t changed = (bits >> 32U << 32U) + lower_half;
    std::string bytes = given.bytes;
    std::memcpy(&bytes[entry.offset], &changed, sizeof changed);
    return Trial(with_bytes(routine, *given.global, bytes)).solve_all(pairs);
  };
  const Answers below = answers_with(0);
  const Answers above = answers_with(1ULL << 32U);
  if (departs(above, below) || departs(below, above)) return false;
  const auto is_noticed = [&](std::uint64_t lower_half) {
    const Answers between = answers_with(lower_half);
    return departs(between, below) && departs(between, above);
  };
  constexpr std::uint64_t three_quarters_as_real4 = 0x3F400000;
  return is_noticed(static_cast<std::uint64_t>(std::clamp(std::abs(entry.value), 1.0, 1e3))) ||
         is_noticed(three_quarters_as_real4);
}

void try_doubles(const Routine& routine, const Constants& given,
                 const std::vector<CellPair>& pairs) {
  const auto offset = in_child([&] {
    for (const Constants::Entry& entry : given.entries) {
      if (entry.is_real && entry.bytes == sizeof(double) && !entry.suits_any_type() &&
          is_read_in_halves(routine, given, entry, pairs)) {
        return std::to_string(entry.offset);
      }
    }
    return std::string();
  });
  if (!offset || offset->empty()) return;
  given.origin.refuse(fmt::format(
      "gives a double, but the routine reads byte {} of {} as an integer, a logical or real*4. {}",
      *offset, given.global->describe(), how_to_give_types));
}

struct Behaviour {
  Answers answers;         // with NaNs for a failure
  std::string last_bytes;  // of the global
};

/// What the routine does if a global starts with these bytes. Each try needs a new process, since
/// a routine may fill its tables on the first call alone.
Behaviour behaviour_with(const Routine& routine, Global global, const std::string& first_bytes,
                         const std::vector<CellPair>& pairs) {
  const std::size_t count = Answer::count(routine.sizes);
  const std::size_t each = count * sizeof(double);
  const auto work = [&] {
    Trial trial(with_bytes(routine, global, first_bytes));
    global.set_use(Global::Use::written);
    first_bytes.copy(global.address, first_bytes.size());
    std::string numbers;
    for (Answer& answer : trial.solve_all(pairs)) {
      answer.numbers.resize(count, NAN);
      numbers.append(reinterpret_cast<const char*>(answer.numbers.data()), each);
    }
    return std::string(global.address, first_bytes.size()) + numbers;
  };
  const std::string sent = in_child(work).value_or(first_bytes);
  Behaviour found{{}, sent.substr(0, first_bytes.size())};
  for (std::size_t at = first_bytes.size(); at + each <= sent.size(); at += each) {
    found.answers.push_back({std::nullopt, std::vector<double>(count)});
    std::memcpy(found.answers.back().numbers.data(), &sent[at], each);
  }
  return found;
}

/// The bytes that the file does not give, of the numbers that the routine has left zero.
std::vector<bool> idle_bytes(const Global& global, const Constants* given,
                             const std::string& last_bytes) {
  std::vector<bool> is_idle(last_bytes.size());
  const auto mark = [&](std::size_t begin, std::size_t bytes, std::size_t count) {
    for (std::size_t at = begin; count-- > 0 && at < is_idle.size(); at += bytes) {
      const std::string number = last_bytes.substr(at, bytes);
      std::fill_n(is_idle.begin() + at, number.size(), number == std::string(number.size(), 0));
    }
  };
  mark(0, given != nullptr ? 1 : sizeof(double), is_idle.size());  // where nothing is declared
  for (const Declaration& member : global.members) mark(member.offset, member.bytes, member.count);
  for (std::size_t n = 0; given != nullptr && n < given->entries.size(); ++n)
    std::fill_n(is_idle.begin() + given->entries[n].offset, given->entries[n].bytes, false);
  return is_idle;
}

/// Whether the answers depend on bytes of a global that neither the file nor the routine sets.
bool needs_more(const Routine& routine, const Global& global, const Constants* given,
                const std::vector<CellPair>& pairs) {
  constexpr std::size_t most_bytes = 1U << 20U;  // the rest is taken for a work array
  std::string start = given != nullptr ? given->bytes : "";
  start.resize(given != nullptr ? global.bytes : std::min(global.bytes, most_bytes));
  const Behaviour usual = behaviour_with(routine, global, start, pairs);
  const std::vector<bool> is_idle = idle_bytes(global, given, usual.last_bytes);
  // The first is 1 as an integer or a logical, and the second an ordinary real of either size.
  for (const char* filler : {"\1\0\0\0", "\x3F\x3F\x3F\x3F"}) {
    std::string filled = start;
    for (std::size_t n = 0; n < start.size(); ++n)
      filled[n] = is_idle[n] ? filler[n % 4] : start[n];
    while (filled != start) {
      const Behaviour found = behaviour_with(routine, global, filled, pairs);
      if (!departs(found.answers, usual.answers)) break;
      // What the routine overwrites is its own, so the try is repeated without that.
      std::string kept = filled;
      for (std::size_t n = 0; n < start.size(); ++n) {
        if (found.last_bytes[n] != filled[n]) kept[n] = start[n];
      }
      if (kept == filled) return true;
      filled = kept;
    }
  }
  return false;
}

/// For each global, 1 if it starts as zeros and the library's watch cannot judge it. The watch
/// sees no private or threadprivate one, and takes a write to one member for a write to all.
std::string find_unwatched(const Routine& routine, const std::vector<CellPair>& pairs) {
  const auto work = [&] {
    Trial trial(routine);
    std::string marks;
    for (const Global& global : routine.library->globals()) {
      const bool is_fresh = global.use == Global::Use::untouched;
      marks += static_cast<char>(is_fresh && (global.is_watched() || global.is_all_zeros()));
    }
    trial.solve_all(pairs);
    const std::vector<Global> after = routine.library->globals();
    for (std::size_t n = 0; n < after.size(); ++n) {
      if (after[n].is_watched() && after[n].use != Global::Use::written) marks[n] = 0;
    }
    return marks;
  };
  return in_child(work).value_or("");
}

}  // namespace

void try_globals(const Routine& routine, const TrialProblems& problems, const Origin& origin) {
  const std::vector<Global> globals = routine.library->globals();
  if (globals.empty()) return;
  const std::vector<CellPair> pairs = problems.all();
  for (const Constants& given : *routine.constants) {
    try_doubles(routine, given, pairs);
    // Members that the file leaves out may hide in what looks like padding.
    std::size_t bytes = 0;
    for (const Constants::Entry& entry : given.entries) bytes += entry.bytes;
    if (bytes < given.global->bytes && needs_more(routine, *given.global, &given, pairs))
      given.origin.refuse("leaves out a value of " + given.global->describe() +
                          " that the routine reads");
  }
  const std::string marks = find_unwatched(routine, pairs);
  std::vector<const Global*> unset;
  for (std::size_t n = 0; n < marks.size(); ++n) {
    if (marks[n] == 0 || !needs_more(routine, globals[n], nullptr, pairs)) continue;
    if (globals[n].is_threadprivate) {
      origin.refuse("the routine reads " + globals[n].describe() +
                    ", which is threadprivate and cannot be set; compile it without OpenMP");
    }
    unset.push_back(&globals[n]);
  }
  if (!unset.empty()) origin.refuse("the routine " + describe_unset(unset));
}

}  // namespace sharpwave
