#pragma once

#include <optional>
#include <variant>

#include "penumbra/geometry/shape.hpp"
#include "penumbra/math/numbers.hpp"

/// What a problem is made of. The time factor is e^{−iωt}, and ν points out of the obstacle.
namespace penumbra {

/// u = 0.
struct Soft {
  bool operator==(const Soft&) const = default;
};

/// ∂u/∂ν = 0.
struct Hard {
  bool operator==(const Hard&) const = default;
};

/// ∂u/∂ν + iku/Z = 0 with Re Z ≥ 0, where k is that of the medium at the wall.
struct Impedance {
  Complex z = 1;

  bool operator==(const Impedance&) const = default;
};

/// Inside, the wavenumber is index × k, with Im index ≥ 0, and u and ∂u/∂ν ÷ density are
/// continuous. Both are relative to the outermost medium.
struct Penetrable {
  Complex index = 1;
  Complex density = 1;

  bool operator==(const Penetrable&) const = default;
};

using Material = std::variant<Soft, Hard, Impedance, Penetrable>;

/// A shape that is scaled, turned anticlockwise about its origin, and then moved to `at`.
struct Obstacle {
  Shape shape;
  /// Empty means the problem's.
  std::optional<Material> material{};
  Vec2 at{};
  double rotate_deg = 0;
  double scale = 1;
};

/// amplitude · e^{ikα·x}, where α is the direction of travel, anticlockwise from +x.
struct PlaneSource {
  double incidence_deg = 0;
  Complex amplitude = 1;
};

/// amplitude · (i/4) H₀⁽¹⁾(k|x − at|), in the outermost medium.
struct PointSource {
  Vec2 at{};
  Complex amplitude = 1;
};

/// The derivative of a point source's field by its place, along this direction, over k.
struct DipoleSource {
  Vec2 at{};
  double direction_deg = 0;
  Complex amplitude = 1;
};

using Source = std::variant<PlaneSource, PointSource, DipoleSource>;

/// A soft or hard plane, with the scene above it. Obstacles may stand on it.
struct Ground {
  Material material = Hard{};
  double y = 0;
};

}  // namespace penumbra
