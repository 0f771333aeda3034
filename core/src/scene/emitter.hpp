#pragma once

#include <optional>

#include "penumbra/math/numbers.hpp"

namespace penumbra {

/// A field and its gradient.
struct FieldJet {
  Complex value;
  Complex dx;
  Complex dy;

  Complex slope(Vec2 direction) const { return direction.x * dx + direction.y * dy; }
};

/// A wave where it passes a point.
struct Ray {
  Vec2 direction;
  /// The φ of its factor e^{ikφ}.
  double path = 0;
  /// Infinite for a plane wave.
  double distance = INFINITY;
  /// Roughly the modulus of its field.
  double size = 0;
};

/// One source of any kind, normalised.
struct Emitter {
  /// At its own place a field is infinite. This distance keeps it a number.
  static constexpr double least_distance = 1e-16;

  /// For messages: "a point source".
  const char* kind;
  FieldJet (*wave)(const Emitter& source, Vec2 x);
  double k;
  Complex amplitude = 1;
  /// Empty for a plane wave.
  std::optional<Vec2> at{};
  /// Of travel, or of the axis of a source that has a place.
  Vec2 direction{};
  /// With a place y, the field is amplitude · (monopole + dipole · direction·∇_y / k) Φ(x, y).
  double monopole = 0;
  double dipole = 0;

  FieldJet field(Vec2 x) const { return wave(*this, x); }

  Ray ray(Vec2 x) const {
    if (!at) return {direction, dot(direction, x), INFINITY, std::abs(amplitude)};
    const double r = std::fmax(length(x - *at), least_distance);
    const double strength = std::abs(amplitude) * (monopole + dipole * (1 + 1 / (k * r)));
    return {(1 / r) * (x - *at), r, r, strength / std::sqrt(1 + 8 * pi * k * r)};
  }
};

}  // namespace penumbra
