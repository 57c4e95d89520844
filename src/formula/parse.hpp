// From the text of a formula to its operations. muParser knows the syntax.
#pragma once

#include <string>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "formula/graph.hpp"

namespace sharpwave {

/// Whether a formula knows this name already, as a function, a coordinate or pi.
bool is_built_in(const std::string& name);

/// Checks the syntax, and gives the names that the text uses, apart from functions and pi.
Names names_in(const std::string& text, const Origin& origin);

/// `values` holds a term for each of those names.
Term parse(const std::string& text, const Origin& origin, Graph& graph,
           const std::map<std::string, Term>& values);

}  // namespace sharpwave
