#pragma once

#include <vector>

#include "geometry/box_tree.hpp"
#include "spaces/panel.hpp"

namespace penumbra {

/// A point off a wall where the field is singular, which slows polynomials on that wall.
struct Singularity {
  Vec2 at;
  /// Beside the field's own size, roughly.
  double strength = 0;
  /// The field there goes like r^exponent.
  double exponent = 0;
  /// The obstacle that does not feel it, if any.
  int owner = -1;
};

/// Point sources, sharp corners with their images, and the centres of small bodies.
class Singularities {
 public:
  explicit Singularities(const Scene& scene);

  std::vector<Singularity> near(const Panel& panel) const;

 private:
  std::vector<Singularity> points_;
  BoxTree tree_;
};

}  // namespace penumbra
