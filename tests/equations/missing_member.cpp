// With SHARPWAVE_MUST_FAIL this must not compile, and must say that `waves` is missing.
#include "sharpwave.hpp"

struct Unfinished : sharpwave::Equation {
  static constexpr auto name = "unfinished";
  static constexpr int dimension = 1;
  static constexpr std::array variables{"q"};
};

#ifdef SHARPWAVE_MUST_FAIL
int main(int argc, char** argv) { return sharpwave::program<Unfinished>(argc, argv); }
#endif
