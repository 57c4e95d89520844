#include <gtest/gtest.h>

#include <cstdlib>
#include <iostream>

#include "base/errors.hpp"
#include "build_paths.hpp"
#include "device/runtime.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  if (GTEST_FLAG_GET(list_tests)) return RUN_ALL_TESTS();  // the build does this, GPU or not
  setenv("SHARPWAVE_CACHE", SHARPWAVE_BUILD_CACHE, 1);
  try {
    const sharpwave::Runtime runtime;
    return RUN_ALL_TESTS();
  } catch (const sharpwave::ResourceError& error) {
    std::cerr << error.what() << '\n';
    return 4;
  }
}
