#pragma once

#include <optional>

#include "penumbra/solvers/current.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// How the field behaves at one end of an edge, and the corner patch that suits it.
struct CornerGrading {
  /// The field holds r^exponent.
  double exponent = 2;
  /// The size of that term beside the field itself, roughly: 1 at a sharp corner, and 0 where the
  /// wall is smooth.
  double strength = 0;
  /// For `Patch`. They make that term a polynomial, or else a high power, of the local variable.
  int power = 2;
  int lead = 1;
  /// The length of the edge beyond the corner.
  double neighbour = INFINITY;
  /// At a metal's corner that no grading resolves: the whole λ of `metal_corner.hpp`, and the angle
  /// by which the wall turns.
  std::optional<Complex> core{};
  double turn = 0;
};

/// Empty where a smooth closed curve merely joins itself.
std::optional<CornerGrading> corner_grading(const Scene& scene, const Body& body, std::size_t edge,
                                            bool at_end);

/// If the patch lies in the core of such a corner: the power of the edge's parameter that the field
/// holds there.
std::optional<Complex> core_exponent(const Scene& scene, const Patch& patch);

}  // namespace penumbra
