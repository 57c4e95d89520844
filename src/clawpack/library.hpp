// A shared library of Fortran: its subroutines, its common blocks and its module variables.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "clawpack/symbols.hpp"

namespace sharpwave {

struct Global : Variable {
  /// A Clawpack program would set its globals before the first step, and here nothing does but the
  /// problem file. So one that starts as zeros is moved to pages of its own, where the routine's
  /// first read and first write each raise a fault.
  enum class Use { untouched, read, written, given };

  bool starts_as_zeros = false;
  bool is_threadprivate = false;
  Use use = Use::untouched;
  std::shared_ptr<char> own_pages{};
  std::string first_value{};  // if that is not zero, and a problem has replaced it

  bool is_watched() const { return own_pages != nullptr; }
  bool is_all_zeros() const;
  /// Opens a watched one's pages as far as that use needs.
  void set_use(Use next);
  /// "common block name" or "variable name of module other"
  std::string describe() const;
  /// The key of the problem file that sets it.
  std::string key() const;
};

/// Completes "the Fortran routine ...", and says what to write.
std::string describe_unset(const std::vector<const Global*>& globals);

class FortranLibrary {
 public:
  /// Loading runs the library's code. It stays loaded, and is shared by all that ask for it.
  static FortranLibrary& load(const std::string& path, const Origin& origin);
  explicit FortranLibrary(void* handle);

  /// Null if there is none.
  void* subroutine(const std::string& name) const;
  /// Known only if the library was compiled with -g.
  std::optional<int> arguments_of(const std::string& subroutine) const;
  Global* global(const std::string& key);
  /// With the calling thread's copies of those that are threadprivate.
  std::vector<Global> globals() const;

  /// Makes this the watched library, and takes back what another problem has given to it.
  void watch(const std::vector<Global*>& given);
  /// The watched globals that have been read and never written.
  std::vector<const Global*> read_while_unset() const;

 private:
  static bool note_fault(void* address);

  void* handle_;
  std::deque<Global> globals_;
  std::map<std::string, int> arguments_;
};

}  // namespace sharpwave
