#include "penumbra/solvers/solve.hpp"

#include "analysis/monostatic.hpp"
#include "api/stored.hpp"
#include "methods/paper/galerkin.hpp"
#include "methods/run_plan.hpp"
#include "penumbra/error.hpp"
#include "penumbra/solvers/sweep.hpp"

namespace penumbra {
namespace {

SolverOptions checked_options(const Scene& scene, const Problem& problem, bool repeated) {
  if (!(problem.tolerance > 0 && problem.tolerance < 1)) {
    Key{"tolerance"}.refuse_value(problem.tolerance,
                                  "; give a relative error between 0 and 1, such as 1e-6.");
  }
  SolverOptions options = options_of(problem);
  options.repeated = repeated;
  const bool has_defaults =
      is_paper_space(options.method) && scene.simple() != nullptr && !repeated;
  return has_defaults ? with_paper_defaults(*scene.simple(), options) : options;
}

/// Adds what the scene has to say, once the estimate has shown that there is an answer.
template <class Result>
Result finished(const Scene& scene, Result result) {
  if (!std::isfinite(result.error_estimate.global + result.error_estimate.shadow)) {
    throw Error(ErrorCode::internal, "method",
                "the solver broke down on this problem; try another method, and report it.");
  }
  result.warnings.insert(result.warnings.end(), scene.warnings().begin(), scene.warnings().end());
  return result;
}

}  // namespace

Solution solve(const Problem& problem, const Progress& progress) {
  const Scene scene(problem);
  const SolverOptions options = checked_options(scene, problem, false);
  Solution solution = finished(scene, solve_scene(scene, options, progress));
  solution.problem = with_options(problem, options);
  return solution;
}

SolvePlan plan_solve(const Problem& problem, bool many_incidences) {
  const Scene scene(problem);
  return forecast(scene, checked_options(scene, problem, many_incidences));
}

void monostatic_sweep(const Problem& problem, std::span<const double> incidences_deg,
                      const std::function<void(const Backscatter&)>& on_result,
                      const Progress& progress) {
  check_evaluation_points("incidencesDeg", incidences_deg);
  if (incidences_deg.empty()) return;
  Problem first = problem;
  first.sources.clear();
  first.incidence_deg = incidences_deg.front();
  const Scene scene(first);
  // The defaults of the paper's spaces depend on the incidence, so only a lone one gets them here.
  Radar radar(scene, checked_options(scene, first, incidences_deg.size() > 1));
  for (std::size_t j = 0; j < incidences_deg.size(); ++j) {
    Backscatter result = finished(scene, radar.look(incidences_deg[j], progress));
    result.index = j;
    on_result(result);
  }
}

}  // namespace penumbra
