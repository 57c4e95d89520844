// Tells whether values are those that were written. Files hold it, so it may never change.
#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

namespace sharpwave {

/// The sum of a hash of each value and its place. So ranks can add up their parts in any order.
struct Checksum {
  /// Few enough bits that a double holds them, and that 2^15 ranks' sums do not overflow.
  static constexpr std::uint64_t mask = (std::uint64_t{1} << 48U) - 1;
  std::int64_t value = 0;

  void add_bits(std::uint64_t place, std::uint64_t bits) {
    // The finaliser of SplitMix64 (Steele, Lea and Flood 2014).
    std::uint64_t hash = bits + (place + 1) * 0x9E3779B97F4A7C15;
    hash = (hash ^ hash >> 30U) * 0xBF58476D1CE4E5B9;
    hash = (hash ^ hash >> 27U) * 0x94D049BB133111EB;
    value = static_cast<std::int64_t>((value + (hash ^ hash >> 31U)) & mask);
  }

  void add(std::uint64_t place, double number) {
    add_bits(place, std::bit_cast<std::uint64_t>(number));
  }

  /// Of bytes that lie from this place on.
  void add(std::uint64_t place, std::string_view bytes) {
    for (const unsigned char byte : bytes) add_bits(place++, byte);
  }
};

}  // namespace sharpwave
