#pragma once

#include <array>

#include "penumbra/solvers/solution.hpp"
#include "scene/scene.hpp"

/// The norm in which errors are estimated and measured, on any scene.
namespace penumbra {

/// How a point of a wall counts.
struct NormWeight {
  /// kr within 1/k of a corner, and otherwise 1. In the core of a metal's corner it is 0.
  double factor = 1;
  bool shadow = false;
};

NormWeight norm_weight(const Scene& scene, std::size_t body, const Place& place, Vec2 position,
                       Vec2 normal);

/// Integrals of |u|² and of |η|², over all walls where that value is unknown and over their shadow.
class SquaredNorms {
 public:
  void add(Trace trace, bool shadow, double value) {
    sums_[static_cast<int>(trace)].global += value;
    if (shadow) sums_[static_cast<int>(trace)].shadow += value;
  }

  /// The norms that errors in this boundary value are divided by; the shadow's is 0 if there is
  /// none. A value that vanishes, as by symmetry, is measured against 1e-4 of the rest instead.
  RelativeErrors sizes(const Scene& scene, Trace trace) const;

  /// How many times larger a boundary value's norm is over all walls than over their shadow.
  double shadow_depth(const Scene& scene) const;

  /// These errors over those sizes, for the worse of the two boundary values.
  RelativeErrors relative_to(const SquaredNorms& exact, const Scene& scene) const;

 private:
  std::array<RelativeErrors, 2> sums_{};
};

/// The size of a current beside that of its field.
inline double current_scale(const Scene& scene) { return std::max(scene.k(), 1.0); }

}  // namespace penumbra
