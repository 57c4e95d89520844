// A gas in a potential, on the host.
#pragma once

#include "problem/family.hpp"

namespace sharpwave {

void add_potential_rules(FamilyRules& rules, double gamma);

}  // namespace sharpwave
