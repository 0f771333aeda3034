#pragma once

#include <optional>
#include <string>

#include "methods/options.hpp"
#include "scene/scene.hpp"

/// `creeping` on `edge` patches: for one opaque convex obstacle or straight screen, in any sources'
/// waves.
namespace penumbra {

/// The most unknowns of such a space, whose matrix then takes 750 MB.
inline constexpr int max_convex_unknowns = 5000;

/// What rules the scene out, for messages: "it has a ground", …
std::optional<std::string> why_not_convex(const Scene& scene);

/// Those of the first space, which refinement seldom enlarges by more than a quarter. Above
/// `max_convex_unknowns` it may be a lower bound.
int convex_unknowns(const Scene& scene, double tolerance);

/// About how long a solve takes on one core, or infinity if it has too many unknowns.
double convex_seconds(const Scene& scene, double tolerance);

/// Refines until the tolerance holds, refinement stalls or it would pass `max_unknowns`. With
/// `degrees`, it solves once in the space of the default tolerance.
Solution solve_convex(const Scene& scene, const SolverOptions& options,
                      const Progress& progress = {}, int max_unknowns = max_convex_unknowns);

}  // namespace penumbra
