#pragma once

#include "spaces/wall_waves.hpp"

namespace penumbra {

/// A patch of the space of a convex wall.
struct WavePatch {
  Span span;
  /// Its name is that of its family.
  Patch patch;
  /// Of u, or of η/k.
  double size = 0;
  /// A running wave that is expected to be negligible waits outside the space.
  bool dormant = false;

  int unknowns() const { return dormant ? 0 : patch.degree + 1; }
};

/// By phase, and then in the order of the wall.
bool is_listed_before(const WavePatch& a, const WavePatch& b);

struct ConvexSpace {
  std::vector<ArcWaves> arcs;
  std::vector<WavePatch> patches;
  /// The expected norm that errors in the shadow are measured against.
  double norm = 0;
  bool has_shadow = false;

  int unknowns() const;
};

/// A space that should reach the relative error `aim`. Each arc has either one patch without a
/// phase, or a patch for each source that lights it and one for the wave that runs each way.
ConvexSpace convex_space(const ConvexWall& wall, double aim);

}  // namespace penumbra
