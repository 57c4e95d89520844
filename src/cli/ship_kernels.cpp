// ship_kernels FOLDER: puts there the general kernels of every built-in equation, with which a
// package runs where there is no compiler. cmake/ship_kernels.cmake calls it from `cpack`.
#include <atomic>
#include <future>
#include <iostream>
#include <thread>

#include "base/notice.hpp"
#include "compile/cache.hpp"
#include "equations/catalog.hpp"
#include "solver/kernel_source.hpp"

namespace sharpwave {
namespace {

void ship(const Path& folder) {
  std::vector<ModuleSource> sources;
  for (const Model& model : built_in_models()) sources.push_back(general_kernels(model));
  std::filesystem::create_directories(folder);
  std::atomic<std::size_t> next{0};
  const auto work = [&] {
    for (std::size_t n = next++; n < sources.size(); n = next++) {
      const std::string key = key_of(sources[n]);
      std::filesystem::copy_file(fill_cache(sources[n], key), folder / (key + ".so"),
                                 std::filesystem::copy_options::overwrite_existing);
    }
  };
  // A compiler takes up to 2 GB.
  std::vector<std::future<void>> workers(std::clamp(std::thread::hardware_concurrency(), 1U, 4U));
  for (auto& worker : workers) worker = std::async(std::launch::async, work);
  for (auto& worker : workers) worker.get();
}

}  // namespace
}  // namespace sharpwave

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  sharpwave::set_notice_receiver([](const std::string& text) { std::cerr << text + "\n"; });
  try {
    sharpwave::ship(argv[1]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 4;
  }
}
