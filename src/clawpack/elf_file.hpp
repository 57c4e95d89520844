// The tables of a shared library's file, on systems that use ELF.
#pragma once

#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

namespace sharpwave {

/// Offsets count from the address at which the library is loaded.
class ElfFile {
 public:
  struct Symbol {
    std::string name;
    std::uint64_t offset;
    std::uint64_t bytes;
    bool is_global;
    bool is_writable;
    bool is_per_thread;
  };

  explicit ElfFile(const std::string& path);

  /// The data that the file defines. One may be listed twice.
  std::vector<Symbol> symbols() const;
  /// Each word that the loader fills from a symbol, with the symbol's name.
  std::vector<std::pair<std::string, std::uint64_t>> relocations() const;
  /// The contents of a section; empty if there is none, or if it is compressed.
  std::string section(const std::string& name) const;

 private:
  struct Section {
    std::uint32_t name, type, link;
    std::uint64_t flags, start, bytes;
  };

  std::string read(std::uint64_t start, std::uint64_t bytes) const;
  std::string contents(std::size_t section) const;

  mutable std::ifstream file_;
  std::uint64_t file_bytes_ = 0;
  std::vector<Section> sections_;
  std::string section_names_;
};

}  // namespace sharpwave
