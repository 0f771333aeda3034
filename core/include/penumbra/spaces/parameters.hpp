#pragma once

#include <array>
#include <optional>
#include <vector>

namespace penumbra {

/// A value for each shadow boundary: at t₁, where the light begins, and at t₂, where it ends.
using Sides = std::array<double, 2>;

/// The free parameters of the paper's spaces. Lengths are arc lengths on the obstacle scaled to
/// perimeter 2π. Whatever is left empty is taken from the geometry.
struct SpaceParameters {
  std::optional<Sides> xi;
  std::optional<Sides> xi_prime;
  std::optional<Sides> zeta;
  std::optional<Sides> zeta_prime;
  /// ε₁ > … > ε_m, for the 4m-interval spaces.
  std::vector<double> epsilon;
  /// How far neighbouring intervals overlap: one value, or one for each junction.
  std::vector<double> overlap;
  /// The steepness of the hats across each overlap: one value, or one for each junction.
  std::vector<double> hat_shape;
};

}  // namespace penumbra
