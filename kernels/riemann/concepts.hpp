// What an equation is. docs/equation-members.md describes every member.
#pragma once

#include <array>
#include <type_traits>

#include "kernels/numbers/fixed.hpp"
#include "kernels/riemann/fluctuations.hpp"
#include "kernels/riemann/profile.hpp"
#include "kernels/riemann/rules.hpp"

namespace sharpwave {

/// Describes a material field to the problem file.
struct MaterialField {
  enum Range { any_value, positive };
  const char* name;
  Range range = any_value;
  bool required = true;  // if not, it is 0 unless given
};

/// The first N names of a list, for equations whose vectors have a component per dimension.
template <int N, class T, std::size_t Length>
constexpr std::array<T, N> first(const std::array<T, Length>& list) {
  std::array<T, N> result{};
  for (int i = 0; i < N; ++i) result[i] = list[i];
  return result;
}

/// The base of every equation. It holds the defaults, which an equation hides with its own.
struct Equation {
  using ParameterType = double;
  using CellRules = PlainCells;
  using FaceRules = PlainFaces;
  using SideRules = PlainSides;
  using MaterialRules = PlainMaterial;
  static constexpr WaveKind wave_kind = WaveKind::q_waves;
  static constexpr std::array<MaterialField, 0> materials{};
  static constexpr std::array<const char*, 0> derived_fields{};
  static constexpr int vector_variable = -1;
  static constexpr int vector_material = -1;
  static constexpr int idle_variables = 0;
  static constexpr bool conservative = true;
  static constexpr bool has_face_velocities = false;
  static constexpr bool has_directions = false;
  static constexpr bool has_sloping_material = false;
  static constexpr bool guards_thin_layers = false;
  static constexpr bool knows_waves = true;
  static constexpr bool interface_source_vanishes = false;
  static constexpr const char* requirement = "";
};

template <class Eq>
constexpr int num_variables = Eq::variables.size();
template <class Eq>
constexpr int num_materials = Eq::materials.size();
template <class Eq>
constexpr int num_derived = Eq::derived_fields.size();
template <class Eq>
constexpr int num_face_variables = num_variables<Eq> - Eq::idle_variables;

/// What an equation sees of a cell, and of one side of a face.
template <class Eq, class Real>
using CellState = State<Real, num_variables<Eq>, num_materials<Eq>>;
template <class Eq, class Real>
using FaceState = State<Real, num_face_variables<Eq>, num_materials<Eq>>;
template <class Eq, class Real>
using FaceVec = Vec<Real, num_face_variables<Eq>>;

namespace detail {
/// A number type that an equation's members take. A Single does not mix with a double.
template <class Eq>
using Trial =
    std::conditional_t<std::is_same_v<typename Eq::ParameterType, Single>, Single, double>;
template <class Eq>
using TrialSide = const FaceState<Eq, Trial<Eq>>&;
template <class Eq>
using TrialCell = const CellState<Eq, Trial<Eq>>&;
}  // namespace detail

// clang-format off
// The Riemann problem. Only the waves are required.
template <class Eq, class Real = detail::Trial<Eq>>
concept WaveEquation = requires(const Eq& e, const FaceState<Eq, Real>& side) { e.waves(side, side); };
template <class Eq> concept HasFluctuations = requires(const Eq& e, detail::TrialSide<Eq> side) { e.fluctuations(side, side); };
template <class Eq> concept HasDissipation = requires(const Eq& e, detail::TrialSide<Eq> side) { e.dissipation(side, side); };
template <class Eq> concept HasFaceFlux = requires(const Eq& e, detail::TrialSide<Eq> side) { e.face_flux(side, side); };
template <class Eq> concept HasMiddleStates = requires(const Eq& e, detail::TrialSide<Eq> side) { e.middle_states(side, side); };
template <class Eq> concept HasEigenbasis = requires(const Eq& e, detail::TrialSide<Eq> side) { e.eigenvectors(side, side); };
template <class Eq> concept EvaluatesSides = requires(const Eq& e, detail::TrialSide<Eq> side) { e.evaluate(side); };

// The total fluctuation of a cell.
template <class Eq> concept HasFlux = requires(const Eq& e, detail::TrialSide<Eq> side) { e.flux(side); };
template <class Eq> concept HasGaugedFlux = requires(const Eq& e, detail::TrialSide<Eq> side) { e.gauged_flux(side, side); };
template <class Eq> concept HasMatrix = requires(const Eq& e, detail::TrialSide<Eq> side) { e.matrix(side); };
template <class Eq> concept HasTotalFluctuation = requires(const Eq& e, detail::TrialSide<Eq> side) { e.total_fluctuation(side, side, {side.q, side.q, side.q, side.q, side.q}); };

// Sources, safety, walls and output.
template <class Eq> concept HasSource = requires(const Eq& e, detail::TrialCell<Eq> cell) { e.source(cell, cell.q[0]); };
template <class Eq> concept HasInterfaceSource = requires(const Eq& e, detail::TrialSide<Eq> side) { e.interface_source(side, side); };
template <class Eq> concept LeadsToFace = requires(const Eq& e, detail::TrialSide<Eq> side) { e.to_face(side, side); };
template <class Eq> concept InvertsMatrix = requires(const Eq& e, detail::TrialSide<Eq> side) { e.inverse_matrix(side, 0.1); };
template <class Eq> concept HasAdmissible = requires(const Eq& e, detail::TrialCell<Eq> cell) { e.admissible(cell); };
template <class Eq> concept HasFallback = requires(const Eq& e, detail::TrialSide<Eq> side) { e.safe_fluxes(side, side); };
template <class Eq> concept HasInertia = requires(const Eq& e, detail::TrialCell<Eq> cell) { e.inertia(cell); };
template <class Eq> concept HasDerived = requires(const Eq& e, detail::TrialCell<Eq> cell) { e.derived(cell); };

// Rules that have no default.
template <class Eq> concept HasOwnMethods = requires { typename Eq::MethodRules; };
template <class Eq> concept HasSmoothSource = requires { typename Eq::SmoothSourceRules; };
template <class Eq> concept HasEnergy = requires { typename Eq::EnergyRules; };

/// Whether it has an interface source that is not known to vanish.
template <class Eq> concept HasUnevenSource = HasInterfaceSource<Eq> && !Eq::interface_source_vanishes;

/// Whether `balanced` has anything to leave out of the jumps.
template <class Eq> concept HoldsJumps = HasUnevenSource<Eq> || LeadsToFace<Eq>;

/// With one variable and q-waves the four reconstructions are the same, and one kernel serves.
template <class Eq> concept ScalarEquation =
    num_variables<Eq> == 1 && Eq::wave_kind == WaveKind::q_waves && !HasInterfaceSource<Eq>;

/// Whether `multidimensional` applies: it corrects a flux, or a smooth source.
template <class Eq> concept HasFaceQuadrature =
    Eq::dimension >= 2 && HasFlux<Eq> && Eq::conservative && (HasSmoothSource<Eq> || !HasInterfaceSource<Eq>);
// clang-format on

}  // namespace sharpwave
