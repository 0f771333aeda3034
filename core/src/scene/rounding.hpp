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

/// A positive limit as a message quotes it: cut to so many digits, so that it is still within.
inline double rounded_down(double value, int digits) {
  const double unit = std::pow(10, std::floor(std::log10(value)) + 1 - digits);
  return unit * std::floor(value / unit);
}

}  // namespace penumbra
