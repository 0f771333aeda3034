#pragma once

#include <optional>
#include <vector>

#include "penumbra/solvers/parameters.hpp"
#include "penumbra/solvers/scene.hpp"

namespace penumbra {

enum class Method {
  automatic,
  creeping,
  algebraic_cov,
  trig_cov,
  algebraic,
  trig,
  nystrom,
  series,
  panels
};

/// The combined-field and the star-combined integral equation.
enum class Equation { cfie, star };

enum class Quadrature { levin, trapezoidal };

struct Problem {
  /// The one obstacle, unless `obstacles` lists them.
  Shape shape{};
  /// In the inverse of the shape's length unit.
  double k = 0;
  /// The direction of travel, anticlockwise from +x.
  double incidence_deg = 0;
  Method method = Method::automatic;
  /// Bounds the global and the shadow error, for `automatic`, `creeping`, `panels` and `nystrom`.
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
  /// For `shape`, and for each obstacle that names none.
  Material material = Soft{};
  /// In place of `shape`.
  std::vector<Obstacle> obstacles{};
  /// In place of `incidence_deg`. Their fields add.
  std::vector<Source> sources{};
  std::optional<Ground> ground{};
  /// Both together stand in place of k = 2π · frequency / speed, which is then left at 0.
  std::optional<double> frequency{};
  std::optional<double> speed{};
};

/// k, or what `frequency` and `speed` make it. Throws unless the problem gives exactly one of them.
double wavenumber(const Problem& problem);

}  // namespace penumbra
