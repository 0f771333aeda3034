#pragma once

#include "scene/scene.hpp"
#include "spaces/edge_patch.hpp"

/// The phases that `edge` patches carry.
namespace penumbra {

inline const Edge& edge_of(const Scene& scene, const Patch& patch) {
  return scene.bodies()[patch.obstacle].outline.edges()[patch.edge];
}

/// φ, and its derivative by the edge's parameter.
struct EdgePhase {
  double value = 0;
  double slope = 0;
};

EdgePhase edge_phase(const Scene& scene, const Patch& patch, double s);

/// Whether any patch has a phase.
bool carries_phases(const Space& space);

}  // namespace penumbra
