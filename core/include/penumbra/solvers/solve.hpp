#pragma once

#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// Solves by the problem's method. Throws `Error` for what is invalid or cannot be solved.
Solution solve(const Problem& problem, const Progress& progress = {});

/// What `solve` would try first, and about how large that is.
struct SolvePlan {
  /// Never `automatic`.
  Method method = Method::panels;
  int dofs = 0;
  /// The peak of its memory.
  double bytes = 0;
};

/// Solves nothing, and throws what `solve` would before it began. With `many_incidences`, it is the
/// plan for one direction of a `monostatic_sweep`.
SolvePlan plan_solve(const Problem& problem, bool many_incidences = false);

}  // namespace penumbra
