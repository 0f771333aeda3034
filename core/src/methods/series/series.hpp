#pragma once

#include "fields/circle_scene.hpp"
#include "fields/current.hpp"
#include "methods/options.hpp"

namespace penumbra {

/// The circle's exact solution, whose only error is rounding. It has not converged if a resonance
/// or a deep shadow lifts that above the tolerance. Takes a Scene or a SimpleScene,
/// and throws if it has no series.
Solution solve_series(const CircleScene& scene, const SolverOptions& options,
                      const Progress& progress = {});

}  // namespace penumbra
