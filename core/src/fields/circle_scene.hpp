#pragma once

#include <optional>
#include <vector>

#include "penumbra/error.hpp"
#include "scene/scene.hpp"
#include "scene/simple_scene.hpp"

namespace penumbra {

/// Whether the scene is one circle with no ground, and its series is short enough to sum.
bool has_series(const Scene& scene);

/// A scene as the circle's series reads it. Both kinds of scene convert to it, and throw
/// `unsupported` or `too_large` if they have no series.
struct CircleScene {
  CircleScene(const Scene& scene);
  /// Its parameter is the curve's, which runs anticlockwise.
  CircleScene(const SimpleScene& scene);

  struct Wave {
    /// A unit vector: the direction of travel, or that of a point source from the centre.
    Vec2 axis;
    Complex amplitude;
    /// Of a point source from the centre.
    std::optional<double> distance;
    double monopole = 1;
    /// Its parts along the axis, and anticlockwise across it.
    Vec2 dipole{};
  };

  /// Anticlockwise from the first wave's axis, about which a lone wave is even unless it is a
  /// dipole's.
  double angle_of(Vec2 direction) const {
    return std::atan2(cross(waves[0].axis, direction), dot(waves[0].axis, direction));
  }
  /// How many orders n = 0, 1, … matter at double precision: a little more than k, or many more
  /// for a source near the wall.
  double orders() const;
  /// The same for the far field, which needs no more for such a source.
  double radiating_orders() const;
  /// Relative to the radius: how well the user's coordinates fix a point on the wall.
  double position_rounding() const { return 4e-16 + blur; }

  double k = 0;
  /// In the normalised frame, where the radius is 1.
  Vec2 centre;
  /// How far rounding may have moved the circle, in radii.
  double blur = 0;
  /// The wall at parameter t has the angle start + orientation · t.
  double start = 0;
  double orientation = 1;
  Wall wall;
  std::optional<Medium> inside;
  std::vector<Wave> waves;
  Illumination sources;

 private:
  CircleScene() = default;
  /// Returns why the scene has no series, or nothing.
  std::optional<Error> read(const Scene& scene);
  std::optional<Error> excess() const;
  friend bool has_series(const Scene& scene);
};

}  // namespace penumbra
