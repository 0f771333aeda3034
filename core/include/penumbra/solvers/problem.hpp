#pragma once

#include <optional>
#include <vector>

#include "penumbra/geometry/shape.hpp"
#include "penumbra/solvers/parameters.hpp"

namespace penumbra {

enum class Method {
  automatic,
  creeping,
  algebraic_cov,
  trig_cov,
  algebraic,
  trig,
  nystrom,
  series
};

/// The combined-field and the star-combined integral equation.
enum class Equation { cfie, star };

enum class Quadrature { levin, trapezoidal };

struct Problem {
  Shape shape;
  /// In the inverse of the shape's length unit.
  double k = 0;
  /// The direction of travel, anticlockwise from +x.
  double incidence_deg = 0;
  Method method = Method::automatic;
  /// Bounds the global and the shadow error, for `automatic`, `creeping` and `nystrom`.
  double tolerance = 1e-6;
  /// One degree, or one for each interval. Empty means 12 for the paper's spaces, and for
  /// `creeping` that `tolerance` decides.
  std::vector<int> degrees{};
  /// J for the change-of-variables spaces. With `trig` and two levels, 7 merges two intervals.
  int intervals = 6;
  /// m, for the 4m intervals of `algebraic` and `trig`.
  int levels = 2;
  SpaceParameters parameters{};
  Equation equation = Equation::cfie;
  /// Empty means `levin` where the equation has it.
  std::optional<Quadrature> quadrature{};
};

}  // namespace penumbra
