#include "equations/catalog.hpp"

namespace sharpwave {

const Catalog& built_in_equations() {
  static const Catalog catalog = [] {
    Catalog entries = named_equations();
    entries.insert(entries.end(), {custom_entry(), clawpack_entry()});
    return entries;
  }();
  return catalog;
}

}  // namespace sharpwave
