#pragma once

#include "spaces/wall_arcs.hpp"

namespace penumbra {

/// By about how much the wall's equation magnifies an error that the space cannot
/// represent, in units where a ray at normal incidence on a soft or hard wall gives 1.
struct Gains {
  /// For an error that runs along the wall.
  double grazing = 1;
  /// For an error in a source's own wave.
  double facing = 1;
  /// The lesser of the two.
  double least = 1;
};

/// At a place on an arc of the given length.
Gains wall_gains(const ConvexWall& wall, const Place& place, double length);

}  // namespace penumbra
