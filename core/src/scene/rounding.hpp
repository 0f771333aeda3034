#pragma once

#include <algorithm>

#include "scene/scene.hpp"

namespace penumbra {

/// The relative error that no method avoids: a phase rounds in proportion to its size. The distance
/// from the user's origin does not count, since it only gives all phases a common part.
inline double phase_rounding(const Frame& frame, double k) {
  return 2e-15 + k * (4e-16 + frame.blur / frame.scale);
}

inline double phase_rounding(const SimpleScene& scene) {
  return phase_rounding(scene.curve().frame(), scene.k());
}

/// With the longer ways from point sources and from the ground.
inline double phase_rounding(const Scene& scene) {
  double farthest = scene.ground() ? 2 * std::abs(scene.ground()->y) : 0;
  for (const Vec2 at : scene.illumination().places()) farthest = std::max(farthest, length(at));
  return phase_rounding(scene.frame(), scene.k()) + 2e-16 * scene.k() * farthest;
}

/// A positive limit as a message quotes it: cut to so many digits, so that it is still within.
inline double rounded_down(double value, int digits) {
  const double unit = std::pow(10, std::floor(std::log10(value)) + 1 - digits);
  return unit * std::floor(value / unit);
}

}  // namespace penumbra
