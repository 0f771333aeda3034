#pragma once

#include "penumbra/solvers/solution.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// Solves by the problem's method. `automatic` takes `creeping` where that applies and is the
/// quicker, Nyström for a small smooth soft obstacle, and `panels` for all else. Beyond them it
/// throws `too_large` naming the largest k that works, or returns its best answer with `converged`
/// false.
Solution solve_scene(const Scene& scene, const Problem& problem, const Progress& progress = {});

/// Whether `panels` is the choice for many incidences, which share its operators.
bool takes_panels(const Scene& scene, const Problem& problem);

/// Throws `unsupported`, for `subject`, unless the scene is one smooth soft obstacle in a plane
/// wave.
const SimpleScene& require_simple(const Scene& scene, const std::string& field,
                                  const std::string& subject);

}  // namespace penumbra
