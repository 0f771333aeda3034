#pragma once

#include <array>
#include <string>

#include "spaces/wall_arcs.hpp"

/// What the geometrical theory of diffraction expects on each arc of a convex wall. It only chooses
/// the first space, so it may be rough. Sizes are those of u, or of η/k.
namespace penumbra {

/// A wave that runs along the wall, as it enters an arc.
struct RunningWave {
  double size = 0;
  /// How far behind it the nearest singularity lies.
  double clearance = INFINITY;
  /// Where it was last launched: "from corner 2", "forward", …
  std::string family;
};

struct ArcWaves {
  Span span;
  double length = 0;
  bool plain = false;
  /// The growth along it of Fock's variable τ = ∫ (k/2)^⅓ κ^⅔ ds.
  double depth = 0;
  /// The size of each source's own wave, and 0 where it is hidden.
  std::vector<double> lit;
  /// Forward, then backward.
  std::array<RunningWave, 2> running;

  bool is_dark() const;
  /// Of all waves together.
  double size() const;
};

std::vector<ArcWaves> expected_waves(const ConvexWall& wall);

/// How fast a creeping wave on this arc decays with τ: from 0.88 if hard to 2.02 if soft.
double creeping_decay(const ConvexWall& wall, const ArcWaves& arc);

/// "corner 2", "end 1" or "join 3", for the start of an edge or its end.
std::string vertex_name(const Outline& outline, int edge, bool at_end);

}  // namespace penumbra
