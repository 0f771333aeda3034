#pragma once

#include "scene/simple_scene.hpp"

namespace penumbra {

/// The relative error that no method avoids: the phase kα·x rounds in proportion to its size, which
/// grows with k and with the obstacle's distance from the user's origin.
inline double phase_rounding(const SimpleScene& scene) {
  const Frame& frame = scene.curve().frame();
  return 2e-15 + 2e-16 * scene.k() * (2 + length(frame.centre) / frame.scale);
}

}  // namespace penumbra
