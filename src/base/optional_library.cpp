#include "base/optional_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <cstdlib>
#include <utility>

#include "base/errors.hpp"
#include "base/text.hpp"

namespace sharpwave {

OptionalLibrary::OptionalLibrary(const std::string& name, std::string variable)
    : variable_(std::move(variable)) {
  if (const char* chosen = std::getenv(variable_.c_str()); chosen != nullptr && *chosen != '\0') {
    handle_ = dlopen(chosen, RTLD_LAZY | RTLD_LOCAL);
    if (handle_ == nullptr) failure_ = fmt::format(" ({}: {})", variable_, dlerror());
    return;
  }
  // Only development packages have the name without a version.
  Names files{"lib" + name + ".so", "lib" + name + ".dylib"};
  for (int number = 64; number > 0; --number)
    files.push_back(fmt::format("{}.{}", files[0], number));
  for (const std::string& file : files) {
    if (handle_ == nullptr) handle_ = dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
  }
}

std::string OptionalLibrary::advice(const std::string& package) const {
  return fmt::format(
      "which was not found{}; install it (Debian's {}), load its module, or name its shared "
      "library in {}. No new build is needed",
      failure_, package, variable_);
}

void* OptionalLibrary::address_of(const char* function) const {
  void* address = dlsym(handle_, function);
  if (address == nullptr) {
    throw ResourceError(
        fmt::format("the library has no function {}; name another in {}", function, variable_));
  }
  return address;
}

}  // namespace sharpwave
