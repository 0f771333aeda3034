#pragma once

#include <cmath>

namespace penumbra {

/// One flank of a partition-of-unity hat. Two neighbours that share a ramp sum to 1 across it.
struct Ramp {
  /// In the patch's coordinate. 0 is a sharp edge.
  double width = 0;
  /// Larger values gather the rise in the middle of the ramp.
  double steepness = 1;

  /// Rises smoothly from 0 at distance 0 from the patch's edge to 1 at distance `width`.
  double at(double distance) const {
    if (distance >= width || width == 0) return 1;
    if (distance <= 0) return 0;
    const double x = 2 * distance / width - 1;
    return (1 + std::erf(steepness * x / std::sqrt(1 - x * x))) / 2;
  }
  bool operator==(const Ramp&) const = default;
};

struct Window {
  Ramp rise;
  Ramp fall;

  bool operator==(const Window&) const = default;
};

}  // namespace penumbra
