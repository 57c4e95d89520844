// Names for contents. They tell accidents apart; the cache's permissions keep out intent.
#pragma once

#include <string>
#include <string_view>

namespace sharpwave {

constexpr std::size_t digest_length = 32;

/// The 128-bit FNV-1a hash, in hexadecimal.
inline std::string digest(std::string_view bytes) {
  __extension__ using Word = unsigned __int128;
  constexpr Word prime = (Word{1} << 88U) + 0x13B;
  Word hash = Word{0x6C62272E07BB0142} << 64U | 0x62B821756295C58D;
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * prime;
  std::string text(digest_length, '0');
  for (std::size_t n = digest_length; n-- > 0; hash >>= 4U)
    text[n] = "0123456789abcdef"[hash & 15U];
  return text;
}

}  // namespace sharpwave
