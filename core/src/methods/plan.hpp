#pragma once

#include "methods/options.hpp"
#include "scene/scene.hpp"

/// The one place that chooses a method for a solve. The referee only says which methods would be
/// independent of a solution.
namespace penumbra {

struct Plan {
  /// `smooth`, `convex` and `apart` are `creeping`: on one smooth soft obstacle, on any convex
  /// wall, and for each source alone.
  enum class Way { series, paper, nystrom, panels, smooth, convex, apart };

  Way way;
  /// The most unknowns that `creeping` may refine to before another way is the cheaper.
  int budget = 0;
};

/// What to try first. Throws if no way applies, naming the largest k that works where there is one.
Plan plan(const Scene& scene, const SolverOptions& options);

/// What to try after a plan that left this as the best answer, if anything could do better.
std::optional<Plan> next_plan(const Scene& scene, const SolverOptions& options, const Plan& last,
                              const Solution& best);

/// Throws `unsupported`, for `subject`, unless the scene is one smooth soft obstacle in a plane
/// wave.
const SimpleScene& require_simple(const Scene& scene, const std::string& field,
                                  const std::string& subject);

}  // namespace penumbra
