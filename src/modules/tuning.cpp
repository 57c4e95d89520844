#include "modules/tuning.hpp"

#include <fmt/format.h>

#include <sstream>

#include "base/world.hpp"
#include "compile/cache.hpp"
#include "compile/digest.hpp"
#include "compile/module.hpp"
#include "compile/toolchain.hpp"
#include "device/runtime.hpp"
#include "modules/kernel_source.hpp"

namespace sharpwave {
namespace {

std::string name_of_tuning(const Problem& problem, const Scheme& scheme) {
  return digest(device_name() + toolchain().identity + specialised_kernels(problem, scheme).code) +
         ".tuning";
}

}  // namespace

Tuning kept_tuning(const Problem& problem, const Scheme& scheme) {
  std::optional<std::string> note;
  world::on_root([&] { note = read_note(name_of_tuning(problem, scheme)); });
  std::istringstream text(world::first_of(note).value_or(""));
  Tuning tuning;
  text >> tuning.strip >> tuning.registers >> tuning.shared_doubles >> tuning.rows;
  return text && is_compiled(specialised_kernels(problem, scheme, tuning)) ? tuning : Tuning();
}

void keep_tuning(const Problem& problem, const Scheme& scheme, const Tuning& tuning) {
  world::on_root([&] {
    write_note(name_of_tuning(problem, scheme),
               fmt::format("{} {} {} {}\n", tuning.strip, tuning.registers, tuning.shared_doubles,
                           tuning.rows));
  });
}

}  // namespace sharpwave
