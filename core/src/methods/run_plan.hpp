#pragma once

#include "methods/plan.hpp"
#include "penumbra/solvers/solve.hpp"

namespace penumbra {

/// Runs one plan after another until one converges or none is left, and gives the best answer.
Solution solve_scene(const Scene& scene, const SolverOptions& options,
                     const Progress& progress = {});

/// The method and the size of the first plan. It throws what that would throw before it began.
SolvePlan forecast(const Scene& scene, const SolverOptions& options);

}  // namespace penumbra
