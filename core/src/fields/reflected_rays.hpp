#pragma once

#include <vector>

#include "scene/simple_scene.hpp"

namespace penumbra {

/// A wave that is locally plane: its value over the incident wave's, and its direction of travel.
struct LocalWave {
  Complex ratio;
  Vec2 direction;
};

/// Geometrical optics of one reflection from a soft wall. It does not ask whether a ray is blocked,
/// and fails near a caustic, so compare its sum with the true field. The scene must outlive it.
class ReflectedRays {
 public:
  explicit ReflectedRays(const SimpleScene& scene);

  std::vector<LocalWave> at(Vec2 x) const;

 private:
  const SimpleScene& scene_;
  /// At equal steps of t, with both ends of the period.
  std::vector<CurvePoint> samples_;
};

}  // namespace penumbra
