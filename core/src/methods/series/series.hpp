#pragma once

#include "fields/circle_scene.hpp"
#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// The circle's exact solution, whose only error is rounding. It has not converged if a resonance
/// or a deep shadow lifts that above both the tolerance and 1e-6. Takes a Scene or a SimpleScene,
/// and throws if it has no series.
Solution solve_series(const CircleScene& scene, const Problem& problem,
                      const Progress& progress = {});

}  // namespace penumbra
