#include "cli/command_line.hpp"
#include "equations/catalog.hpp"

int main(int argc, char** argv) {
  return sharpwave::command_line(argc, argv, sharpwave::built_in_equations());
}
