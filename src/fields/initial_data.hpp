// Making and checking the material and the initial state. None of this needs the device.
#pragma once

#include <optional>
#include <string>

#include "grid/host_field.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

Layout state_layout(const Problem& problem, const Box& block);
/// Of the state on the device, which may hold floats.
Layout device_layout(const Problem& problem, const Box& block);
Layout material_layout(const Problem& problem, const Box& block);

/// The bytes of the material, the averages and so many copies of the state, for a share of the
/// grid. In floating point, since a mistyped grid can overflow any integer.
double field_bytes(const Problem& problem, const Box& block, double state_copies);

/// Refuses a grid that needs more than the host has.
void require_memory(const Problem& problem, double bytes);

/// What a cell that holds several materials gets. The first run folders have the plain means.
enum class Mixing { effective, plain_means };

void make_material(const Problem& problem, const HostField& material,
                   Mixing mixing = Mixing::effective);
void make_initial_state(const Problem& problem, const HostField& material, const HostField& q);
/// The parts of those two that one rank can do alone. The material is not yet mixed.
void sample_material(const Problem& problem, const HostField& material, Mixing mixing);
void sample_initial_state(const Problem& problem, const HostField& material, const HostField& q);

struct InvalidCell {
  int variable;
  std::string description;  // names the variable, its value, the cell and its position
};

/// Tells whether the variables q would be finite and physical in a cell.
class CellCheck {
 public:
  CellCheck(const Problem& problem, const HostField& material)
      : problem_(problem), material_(material), materials_(material.layout.components) {}

  std::optional<InvalidCell> operator()(const Index3& cell, const std::vector<double>& q);

 private:
  const Problem& problem_;
  const HostField& material_;
  std::vector<double> materials_;
};

/// The first cell that is not finite or not physical.
std::optional<InvalidCell> find_invalid_cell(const Problem& problem, const HostField& material,
                                             const HostField& q);

/// Names the first of these formulas whose values in a field are not finite, and the cell. In a
/// material that includes what must be positive and is not. All ranks call this.
std::optional<std::string> find_not_finite(const FieldSources& sources, const Problem& problem,
                                           const HostField& field, bool is_material = false);

/// The description from the lowest rank that found one. All ranks call this.
std::optional<std::string> first_description(const std::optional<InvalidCell>& invalid);

}  // namespace sharpwave
