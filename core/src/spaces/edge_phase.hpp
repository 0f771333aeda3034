#pragma once

#include "scene/scene.hpp"
#include "spaces/edge_patch.hpp"

/// The phases that `edge` patches carry.
namespace penumbra {

inline const Edge& edge_of(const Scene& scene, const Patch& patch) {
  return scene.bodies()[patch.obstacle].outline.edges()[patch.edge];
}

/// Sources are numbered as `Patch::source` says.
int source_count(const Scene& scene);

/// One source's wave where it passes a point.
struct Ray {
  Vec2 direction;
  /// The φ of its factor e^{ikφ}.
  double path = 0;
  /// Infinite for a plane wave.
  double distance = INFINITY;
  /// Roughly the modulus of its field.
  double size = 0;
};

Ray ray_from(const Scene& scene, int source, Vec2 x);

/// φ, and its derivative by the edge's parameter.
struct EdgePhase {
  double value = 0;
  double slope = 0;
};

EdgePhase edge_phase(const Scene& scene, const Patch& patch, double s);

/// Whether any patch has a phase.
bool carries_phases(const Space& space);

}  // namespace penumbra
