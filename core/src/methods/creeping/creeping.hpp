#pragma once

#include "fields/current.hpp"
#include "penumbra/solvers/solution.hpp"

namespace penumbra {

/// The most unknowns to which `creeping` refines. Beyond them the space has the wrong phases.
inline constexpr int max_creeping_unknowns = 1200;

/// The solution in the creeping-wave space: at the problem's degrees if it has any, and otherwise
/// refined until its tolerance holds, refinement stalls or it would pass `max_unknowns`. Throws
/// `unsupported` unless the scene has two shadow boundaries.
Solution solve_creeping(const SimpleScene& scene, const Problem& problem,
                        const Progress& progress = {}, int max_unknowns = max_creeping_unknowns);

}  // namespace penumbra
