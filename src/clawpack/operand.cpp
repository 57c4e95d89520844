#include "clawpack/operand.hpp"

#include <algorithm>
#include <initializer_list>

namespace sharpwave {
namespace {
namespace x86 {

/// The prefix that chooses among the forms of a vector instruction, numbered as in VEX.
enum Form { packed_single, packed_double, scalar_single, scalar_double };

struct Opcode {
  int map = 0;  // 0 for one byte, then 0F, 0F 38 and 0F 3A
  int form = packed_single;
  bool is_wide = false;
  int vector_bytes = 16;
  int code = 0;
  int extension = 0;  // which some codes take from the next byte

  bool is(std::initializer_list<int> codes) const {
    return std::find(codes.begin(), codes.end(), code) != codes.end();
  }
  Operand integer() const { return is_wide ? Operand::integer8 : Operand::short_integer; }
  Operand copy() const { return is_wide ? Operand::eight_bytes : Operand::four_bytes; }
};

Opcode decode(const unsigned char* byte) {
  Opcode op;
  for (; *byte == 0x66 || *byte == 0xF2 || *byte == 0xF3 || *byte == 0x2E || *byte == 0x3E;
       ++byte) {
    if (*byte == 0x66) op.form = std::max<int>(op.form, packed_double);
    if (*byte >= 0xF2) op.form = *byte == 0xF3 ? scalar_single : scalar_double;
  }
  if ((*byte & 0xF0) == 0x40) op.is_wide = (*byte++ & 8) != 0;
  if (*byte == 0xC5) {  // the short VEX
    op = {1, byte[1] & 3, false, 16 << (byte[1] >> 2 & 1)};
    byte += 2;
  } else if (*byte == 0xC4 || *byte == 0x62) {  // the long one, and EVEX
    const int length = *byte == 0xC4 ? byte[2] >> 2 & 1 : byte[3] >> 5 & 3;
    op = {byte[1] & 7, byte[2] & 3, byte[2] >= 0x80, 16 << length};
    byte += *byte == 0xC4 ? 3 : 4;
  } else if (*byte == 0x0F) {
    op.map = byte[1] == 0x38 ? 2 : (byte[1] == 0x3A ? 3 : 1);
    byte += op.map == 1 ? 1 : 2;
  }
  op.code = byte[0];
  op.extension = byte[1] >> 3 & 7;
  return op;
}

Operand of_general(const Opcode& op) {
  if (op.code == 0x8B) return op.copy();
  if (op.is({0x63, 0x38, 0x3A, 0x80, 0x84, 0x8A, 0xF6})) return Operand::short_integer;
  // add, sub, cmp, imul and idiv. The logic of 8 bytes might be on the sign of a double.
  if (op.is({0x03, 0x2B, 0x39, 0x3B, 0x69, 0x6B, 0x81, 0x83}) ||
      (op.code == 0xF7 && op.extension > 3))
    return op.integer();
  if (op.is({0x0B, 0x23, 0x33, 0x85, 0xF7}) && !op.is_wide) return Operand::short_integer;
  return Operand::unknown;
}

Operand of_vector(const Opcode& op) {
  const bool is_scalar = op.form >= scalar_single;
  const bool is_double = op.form == packed_double || op.form == scalar_double;
  if (op.is({0xB6, 0xB7, 0xBE, 0xBF}) || (op.code == 0xE6 && op.form == scalar_single))
    return op.is_wide && op.code == 0xE6 ? Operand::integer8 : Operand::short_integer;
  if (op.code == 0xAF || (op.code == 0x2A && is_scalar)) return op.integer();
  if (op.code == 0x6E) return op.copy();
  if (op.code == 0x7E && op.form == scalar_single) return Operand::eight_bytes;
  // Comparisons, conversions and arithmetic; and moves of one number.
  if (op.is({0x2C, 0x2D, 0x2E, 0x2F, 0x51, 0x58, 0x59, 0x5A, 0x5C, 0x5D, 0x5E, 0x5F, 0xC2}) ||
      (op.code == 0x10 && is_scalar) || (op.code == 0x12 && op.form == scalar_double)) {
    return is_double ? Operand::real8 : Operand::real4;
  }
  return Operand::unknown;
}

}  // namespace x86
}  // namespace

Operand operand_of(const unsigned char* instruction) {
  const x86::Opcode op = x86::decode(instruction);
  if (op.map == 0) return x86::of_general(op);
  if (op.map == 1) return x86::of_vector(op);
  if (op.map == 3) return op.is({0x21, 0x22}) ? op.copy() : Operand::unknown;  // insertions
  if (op.is({0x18, 0x58})) return Operand::four_bytes;                         // broadcasts
  const bool is_fused = op.code >= 0x96 && op.code <= 0xBF && (op.code & 15) >= 6;
  if (is_fused) return op.is_wide ? Operand::real8 : Operand::real4;
  return Operand::unknown;
}

int bytes_written(const unsigned char* instruction) {
  const x86::Opcode op = x86::decode(instruction);
  const bool is_x87 = op.code >= 0xD8 && op.code <= 0xDF;
  if (op.map == 0 && !is_x87) return op.is_wide ? 8 : 4;
  if (op.map == 1 && op.code == 0x11 && op.form >= x86::scalar_single)
    return op.form == x86::scalar_single ? 4 : 8;
  return op.map == 1 && op.is({0x13, 0x17, 0x7E, 0xD6}) ? 8 : op.vector_bytes;
}

}  // namespace sharpwave
