#pragma once

#include <array>
#include <optional>
#include <vector>

namespace penumbra {

/// A value for each shadow boundary: at t₁, where the light begins, and at t₂, where it ends.
using Sides = std::array<double, 2>;

/// The free parameters of the paper's spaces. Lengths are arc lengths on the obstacle scaled to
/// perimeter 2π. Whatever is left empty is taken from the geometry. Junction j is where interval j
/// begins, going anticlockwise.
struct SpaceParameters {
  std::optional<Sides> xi{};
  std::optional<Sides> xi_prime{};
  std::optional<Sides> zeta{};
  std::optional<Sides> zeta_prime{};
  /// ε₁ > … > ε_m, for the 4m-interval spaces.
  std::vector<double> epsilon{};
  /// How far the intervals reach past a junction, as a fraction in [0, 1) of its distance from the
  /// shadow boundary: one value, or one for each junction.
  std::vector<double> overlap{};
  /// The steepness of the hats across each overlap: one value, or one for each junction.
  std::vector<double> hat_shape{};

  bool operator==(const SpaceParameters&) const = default;
};

inline constexpr double min_hat_shape = 0.1;
inline constexpr double max_hat_shape = 4;

}  // namespace penumbra
