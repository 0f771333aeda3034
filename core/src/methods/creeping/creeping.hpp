#pragma once

#include "fields/current.hpp"
#include "methods/options.hpp"

namespace penumbra {

/// The most unknowns to which `creeping` refines. Beyond them the space has the wrong phases.
inline constexpr int max_creeping_unknowns = 1200;

/// About what a solve takes, in the unit of `convex_seconds`.
inline constexpr double smooth_creeping_seconds = 0.008;

/// Why the space cannot serve, if it cannot.
std::optional<std::string> why_not_creeping(const SimpleScene& scene);

/// Those of the first space.
int creeping_unknowns(const SimpleScene& scene, const SolverOptions& options);

/// The solution in the creeping-wave space: at the given degrees if there are any, and otherwise
/// refined until the tolerance holds, refinement stalls or it would pass `max_unknowns`. Throws
/// `unsupported` unless the scene has two shadow boundaries.
Solution solve_creeping(const SimpleScene& scene, const SolverOptions& options,
                        const Progress& progress = {}, int max_unknowns = max_creeping_unknowns);

}  // namespace penumbra
