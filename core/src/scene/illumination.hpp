#pragma once

#include <optional>
#include <vector>

#include "penumbra/math/numbers.hpp"

namespace penumbra {

/// The ground. y is normalised, and vertices that stand on the ground have exactly this y.
struct Mirror {
  double y = 0;
  /// −1 if soft, +1 if hard.
  double sign = 1;

  Vec2 image(Vec2 x) const { return {x.x, y - (x.y - y)}; }
};

/// A field and its gradient.
struct FieldJet {
  Complex value;
  Complex dx;
  Complex dy;
};

/// The sources and their images in the ground, normalised.
class Illumination {
 public:
  struct Plane {
    Vec2 direction;
    Complex amplitude;

    FieldJet field(double k, Vec2 x) const;
  };
  struct Point {
    Vec2 at;
    Complex amplitude;

    FieldJet field(double k, Vec2 x) const;
  };

  Illumination() = default;
  /// Adds the images. Sources that coincide become one, and those of no amplitude are dropped.
  Illumination(double k, std::vector<Plane> planes, std::vector<Point> points,
               const std::optional<Mirror>& ground);

  /// In the user's order, and then the images.
  const std::vector<Plane>& planes() const { return planes_; }
  const std::vector<Point>& points() const { return points_; }

  /// The field that there would be without obstacles.
  FieldJet at(Vec2 x) const;
  /// Whether a wall with this outward normal faces away from every source and image. Grazing, to
  /// rounding, is not shadow.
  bool faces_away(Vec2 x, Vec2 normal) const;

 private:
  double k_ = 1;
  std::vector<Plane> planes_;
  std::vector<Point> points_;
};

}  // namespace penumbra
