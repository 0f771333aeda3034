#pragma once

#include <optional>

#include "scene/scene_locator.hpp"

namespace penumbra {

/// Kirchhoff's approximation: each ray that reaches a wall is reflected as by its tangent line.
class PhysicalOptics {
 public:
  /// Normalised. On a screen they are jumps.
  struct Values {
    Complex field;
    Complex current;
  };

  explicit PhysicalOptics(const Scene& scene);

  Values at(std::size_t body, const Place& place) const;

 private:
  /// Whether the ray from x, which the ground reflects, is free for this distance.
  bool is_clear(Vec2 x, Vec2 direction, double reach) const;
  /// Of a plane wave that meets the wall at an angle with this cosine.
  Complex reflection(const Body& body, double cosine) const;

  Scene scene_;
  /// Empty where no part of the scene can hide another.
  std::optional<SceneLocator> locator_;
};

}  // namespace penumbra
