// The material of a cell which holds more than one, for an equation that has a modulus K.
#pragma once

#include "fields/sampler.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// Whether the modulus varies, and is to be averaged over cells.
bool mixes_materials(const Problem& problem);

/// The formulas' part in 1 / K, which is NaN where one of them is not positive.
CellMeans formulas_compliance(const Problem& problem);

/// Pressure and velocity are continuous across a cell, so its mass and its compliance 1 / K add up
/// from those of its parts. Given the mean density, this changes the equation's other field so that
/// K is the harmonic mean. Of that field's formula, `material` need hold only a sample.
void mix_materials(const Problem& problem, const HostField& material);

/// Whether the impedance varies more than ninefold, so that waves can be trapped. All ranks call
/// this.
bool has_strong_contrast(const Problem& problem, const HostField& material);

}  // namespace sharpwave
