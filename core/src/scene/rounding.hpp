#pragma once

#include "scene/simple_scene.hpp"

namespace penumbra {

/// The relative error that no method avoids: the phase kα·x rounds in proportion to its size, which
/// grows with k and with the obstacle's distance from the user's origin.
inline double phase_rounding(const Frame& frame, double k) {
  return 2e-15 + 2e-16 * k * (2 + length(frame.centre) / frame.scale);
}

inline double phase_rounding(const SimpleScene& scene) {
  return phase_rounding(scene.curve().frame(), scene.k());
}

}  // namespace penumbra
