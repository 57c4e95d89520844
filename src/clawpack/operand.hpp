// What an x86-64 instruction takes its operand in memory to be.
#pragma once

namespace sharpwave {

enum class Operand {
  unknown,
  real8,
  real4,
  integer8,
  short_integer,  // of 4 bytes or fewer, or a logical
  four_bytes,     // a plain copy, which may be of any type
  eight_bytes,    // likewise
};

Operand operand_of(const unsigned char* instruction);

/// The most bytes that an instruction which writes may cover.
int bytes_written(const unsigned char* instruction);

}  // namespace sharpwave
