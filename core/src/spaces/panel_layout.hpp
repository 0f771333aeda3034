#pragma once

#include "spaces/panel_mesh.hpp"

namespace penumbra {

/// What polynomials need in order to reach a relative error.
struct Resolution {
  explicit Resolution(double aim);

  /// The nodes that a wave needs on a panel this many radians long.
  int nodes_for(double length) const;

  double aim;
  /// Of a full panel.
  int nodes;
  double radians;
};

/// A first mesh: it resolves the waves, the shapes and the sources, and is graded toward corners by
/// their strength. What depends on the solution is left to refinement.
Space panel_layout(const Scene& scene, const Resolution& resolution);

/// What the waves alone need, which grows in proportion to k. It costs nothing to find.
double wave_unknowns(const Scene& scene, const Resolution& resolution);

}  // namespace penumbra
