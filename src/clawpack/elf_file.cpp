#include "clawpack/elf_file.hpp"

#ifdef __ELF__
#include <elf.h>

#include <cstring>

namespace sharpwave {
namespace {

template <class Record>
std::vector<Record> records_in(const std::string& bytes) {
  std::vector<Record> records(bytes.size() / sizeof(Record));
  if (!records.empty()) std::memcpy(records.data(), bytes.data(), records.size() * sizeof(Record));
  return records;
}

std::string name_at(const std::string& names, std::size_t start) {
  return start < names.size() ? names.c_str() + start : "";
}

}  // namespace

ElfFile::ElfFile(const std::string& path) : file_(path, std::ios::binary | std::ios::ate) {
  if (file_) file_bytes_ = file_.tellg();
  const auto header = records_in<Elf64_Ehdr>(read(0, sizeof(Elf64_Ehdr)));
  if (header.empty() || header[0].e_ident[EI_CLASS] != ELFCLASS64) return;
  for (const Elf64_Shdr& s :
       records_in<Elf64_Shdr>(read(header[0].e_shoff, header[0].e_shnum * sizeof(Elf64_Shdr)))) {
    sections_.push_back({s.sh_name, s.sh_type, s.sh_link, s.sh_flags, s.sh_offset, s.sh_size});
  }
  section_names_ = contents(header[0].e_shstrndx);
}

std::string ElfFile::read(std::uint64_t start, std::uint64_t bytes) const {
  if (start > file_bytes_ || bytes > file_bytes_ - start) return "";
  std::string result(bytes, '\0');
  file_.seekg(static_cast<std::streamoff>(start));
  file_.read(result.data(), static_cast<std::streamsize>(bytes));
  return result;
}

std::string ElfFile::contents(std::size_t section) const {
  return section < sections_.size() ? read(sections_[section].start, sections_[section].bytes) : "";
}

std::string ElfFile::section(const std::string& name) const {
  for (const Section& section : sections_) {
    if (name_at(section_names_, section.name) == name && (section.flags & SHF_COMPRESSED) == 0)
      return read(section.start, section.bytes);
  }
  return "";
}

std::vector<ElfFile::Symbol> ElfFile::symbols() const {
  std::vector<Symbol> result;
  for (const Section& table : sections_) {
    if (table.type != SHT_DYNSYM && table.type != SHT_SYMTAB) continue;
    const std::string names = contents(table.link);
    for (const Elf64_Sym& s : records_in<Elf64_Sym>(read(table.start, table.bytes))) {
      const int type = ELF64_ST_TYPE(s.st_info);
      if (type != STT_OBJECT && type != STT_TLS) continue;
      if (s.st_shndx == SHN_UNDEF || s.st_shndx >= sections_.size()) continue;
      const Section& home = sections_[s.st_shndx];
      // The loader writes to .data.rel.ro, and then locks it.
      const bool is_writable =
          (home.flags & SHF_WRITE) != 0 && name_at(section_names_, home.name) != ".data.rel.ro";
      result.push_back({name_at(names, s.st_name), s.st_value, s.st_size,
                        ELF64_ST_BIND(s.st_info) != STB_LOCAL, is_writable, type == STT_TLS});
    }
  }
  return result;
}

std::vector<std::pair<std::string, std::uint64_t>> ElfFile::relocations() const {
  std::vector<std::pair<std::string, std::uint64_t>> result;
  for (const Section& table : sections_) {
    if (table.type != SHT_RELA || (table.flags & SHF_ALLOC) == 0 || table.link >= sections_.size())
      continue;
    const auto symbols = records_in<Elf64_Sym>(contents(table.link));
    const std::string names = contents(sections_[table.link].link);
    for (const Elf64_Rela& entry : records_in<Elf64_Rela>(read(table.start, table.bytes))) {
      const std::size_t n = ELF64_R_SYM(entry.r_info);
      if (n > 0 && n < symbols.size())
        result.emplace_back(name_at(names, symbols[n].st_name), entry.r_offset);
    }
  }
  return result;
}

}  // namespace sharpwave
#endif
