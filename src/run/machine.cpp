#include "run/machine.hpp"

#include <fmt/format.h>

#include "base/cores.hpp"
#include "base/version.hpp"
#include "compile/toolchain.hpp"
#include "device/gpu.hpp"
#include "device/runtime.hpp"

namespace sharpwave {

Json describe_machine() {
  const BuildInfo build = build_info();
  const std::string& identity = toolchain().identity;
  Json machine{
      {"device", device_name()},        {"cpu", processor_name()},
      {"backend", build.backend},       {"threads", thread_count()},
      {"ranks", world::size()},         {"version", version},
      {"kokkos", build.kokkos_version}, {"compiler", identity.substr(0, identity.find('\n'))}};
  if (build.is_gpu) {
    const Gpu gpu = gpu_in_use();
    machine["gpu"] = {{"architecture", gpu.architecture},
                      {"multiprocessors", gpu.multiprocessors},
                      {"cache_bytes", gpu.cache_bytes},
                      {"memory_bytes", gpu.memory_bytes}};
  } else {
    machine["simd"] = build.simd;
  }
  return machine;
}

std::string workers_of(const Json& machine) {
  const auto counted = [&](const char* key, const char* noun) {
    const int count = machine[key];
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
  };
  if (machine.contains("gpu")) return counted("ranks", "rank");
  return (machine["ranks"] > 1 ? counted("ranks", "rank") + " of " : "") +
         counted("threads", "thread");
}

std::string machine_lines(const Json& machine) {
  const auto text = [&](const char* key) { return machine[key].get<std::string>(); };
  std::string details = machine.value("simd", "");
  if (machine.contains("gpu")) {
    const Json& gpu = machine["gpu"];
    details = fmt::format("{}, {} multiprocessors, {:.0f} GiB",
                          gpu["architecture"].get<std::string>(), gpu["multiprocessors"].get<int>(),
                          gpu["memory_bytes"].get<double>() / (1U << 30U));
  }
  return fmt::format("Sharpwave {} ({}, Kokkos {}, {})\n{} ({}), {}\n", text("version"),
                     text("backend"), text("kokkos"), text("compiler"), text("device"), details,
                     workers_of(machine));
}

}  // namespace sharpwave
