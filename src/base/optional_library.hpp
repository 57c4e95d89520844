// A shared library that is looked for only when a file needs it. So one build serves machines with
// and without it, and no other run pays for loading it.
#pragma once

#include <string>

namespace sharpwave {

class OptionalLibrary {
 public:
  /// Loads the file that the environment's `variable` names, or else libNAME in any version.
  OptionalLibrary(const std::string& name, std::string variable);

  bool is_loaded() const { return handle_ != nullptr; }
  /// How to get it, given the name of the Debian package that brings it.
  std::string advice(const std::string& package) const;

  /// Calls a C function. The arguments must have the very types of its declaration.
  template <class Result = int, class... Arguments>
  Result call(const char* name, Arguments... arguments) const {
    return function<Result(Arguments...)>(name)(arguments...);
  }
  template <class Function>
  Function* function(const char* name) const {
    return reinterpret_cast<Function*>(address_of(name));
  }

 private:
  void* address_of(const char* function) const;

  std::string variable_;
  std::string failure_;
  void* handle_ = nullptr;
};

}  // namespace sharpwave
