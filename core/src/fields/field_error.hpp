#pragma once

#include <span>
#include <vector>

#include "penumbra/solvers/results.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// Bounds on the moduli of errors at one point, in the normalised frame.
struct FieldError {
  /// Of the total field. It is 0 inside an opaque body and under the ground.
  double total = 0;
  /// Of the field without obstacles, which has only its rounding.
  double incident = 0;
};

/// What the solution's estimated error on the walls can do to `field`, its total field at the
/// points, together with the faults of evaluating that.
std::vector<FieldError> field_errors(const Scene& scene, const Solution& solution,
                                     std::span<const Vec2> points, std::span<const Complex> field,
                                     Precision precision, const Progress& progress = {});

}  // namespace penumbra
