#include <gtest/gtest.h>

#include <iostream>

#include "base/errors.hpp"
#include "solver/runtime.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  if (GTEST_FLAG_GET(list_tests)) return RUN_ALL_TESTS();  // the build does this, GPU or not
  try {
    const sharpwave::Runtime runtime;
    return RUN_ALL_TESTS();
  } catch (const sharpwave::ResourceError& error) {
    std::cerr << error.what() << '\n';
    return 4;
  }
}
