#include "methods/run_plan.hpp"

#include "methods/creeping/convex.hpp"
#include "methods/creeping/creeping.hpp"
#include "methods/creeping/superposition.hpp"
#include "methods/nystrom/nystrom.hpp"
#include "methods/panels/panel_limits.hpp"
#include "methods/panels/panels.hpp"
#include "methods/panels/refinement.hpp"
#include "methods/paper/galerkin.hpp"
#include "methods/series/series.hpp"

namespace penumbra {
namespace {

/// The module and the scene.
constexpr double least_bytes = 2e7;

/// `auto` is ruled by its tolerance alone.
SolverOptions without_idle_degrees(SolverOptions options) {
  if (options.method == Method::automatic) options.degrees.clear();
  return options;
}

Solution run(const Plan& plan, const Scene& scene, const SolverOptions& options,
             const Progress& progress) {
  switch (plan.way) {
    case Plan::Way::series:
      return solve_series(scene, options, progress);
    case Plan::Way::paper:
      return solve_galerkin(*scene.simple(), options, progress);
    case Plan::Way::nystrom:
      return solve_nystrom(*scene.simple(), options, progress);
    case Plan::Way::panels:
      return solve_panels(scene, options, progress);
    case Plan::Way::smooth:
      return solve_creeping(*scene.simple(), options, progress, plan.budget);
    case Plan::Way::convex:
      return solve_convex(scene, options, progress, plan.budget);
    case Plan::Way::apart:
      break;
  }
  const auto alone = [](const Scene& lit, double tolerance) {
    return solve_scene(lit, {Method::creeping, tolerance});
  };
  return superpose(scene, options.tolerance, alone, progress);
}

/// With a matrix of this many rows for each unknown.
SolvePlan dense(Method method, std::size_t unknowns, double rows) {
  const double entries = rows * square(static_cast<double>(unknowns));
  return {method, static_cast<int>(unknowns), least_bytes + entries * sizeof(Complex)};
}

}  // namespace

Solution solve_scene(const Scene& scene, const SolverOptions& options, const Progress& progress) {
  const SolverOptions own = without_idle_degrees(options);
  Plan last = plan(scene, own);
  Solution best = run(last, scene, own, progress);
  while (const std::optional<Plan> next = next_plan(scene, own, last, best)) {
    last = *next;
    Solution other = run(last, scene, own, progress);
    if (other.error_estimate.worst() <= best.error_estimate.worst()) best = std::move(other);
  }
  return best;
}

SolvePlan forecast(const Scene& scene, const SolverOptions& options) {
  const double tolerance = options.tolerance;
  switch (plan(scene, options).way) {
    case Plan::Way::series:
      return dense(Method::series, 2 * static_cast<std::size_t>(CircleScene(scene).orders()) - 1,
                   0);
    case Plan::Way::paper: {
      const SpaceDesign design = with_defaults(*scene.simple(), design_of(options));
      return dense(options.method, dimension(paper_space(Regions(*scene.simple()), design)), 4);
    }
    case Plan::Way::nystrom:
      return dense(Method::nystrom, nystrom_unknowns(*scene.simple(), tolerance), 1);
    case Plan::Way::panels: {
      const std::size_t unknowns =
          count_unknowns(scene, enriched_mesh(checked_layout(scene, tolerance)));
      return {Method::panels, static_cast<int>(unknowns),
              panel_bytes(scene, tolerance, static_cast<double>(unknowns))};
    }
    case Plan::Way::smooth:
      return dense(Method::creeping,
                   creeping_unknowns(*scene.simple(), without_idle_degrees(options)), 3);
    case Plan::Way::convex:
      return dense(Method::creeping, convex_unknowns(scene, tolerance), 2);
    case Plan::Way::apart:
      break;
  }
  SolvePlan each = forecast(scene.lit_by({scene.sources().back()}), {Method::creeping, tolerance});
  each.dofs *= scene.source_count();
  return each;
}

}  // namespace penumbra
