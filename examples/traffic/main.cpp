#include "traffic.hpp"

int main(int argc, char** argv) { return sharpwave::program<road::Traffic>(argc, argv); }
