#include "penumbra/solvers/solve.hpp"

#include "analysis/monostatic.hpp"
#include "api/stored.hpp"
#include "methods/automatic.hpp"
#include "penumbra/error.hpp"
#include "penumbra/solvers/sweep.hpp"

namespace penumbra {
namespace {

void check_tolerance(const Problem& problem) {
  if (problem.tolerance > 0 && problem.tolerance < 1) return;
  throw Error(ErrorCode::invalid_input, "tolerance",
              "tolerance is " + to_text(problem.tolerance) +
                  "; give a relative error between 0 and 1, such as 1e-6.");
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
  check_tolerance(problem);
  return finished(scene, solve_scene(scene, problem, progress));
}

void monostatic_sweep(const Problem& problem, std::span<const double> incidences_deg,
                      const std::function<void(const Backscatter&)>& on_result,
                      const Progress& progress) {
  check_evaluation_points("incidencesDeg", incidences_deg);
  check_tolerance(problem);
  if (incidences_deg.empty()) return;
  Problem first = problem;
  first.sources.clear();
  first.incidence_deg = incidences_deg.front();
  const Scene scene(first);
  Radar radar(scene, first, incidences_deg.size() > 1);
  for (std::size_t j = 0; j < incidences_deg.size(); ++j) {
    Backscatter result = finished(scene, radar.look(incidences_deg[j], progress));
    result.index = j;
    on_result(result);
  }
}

}  // namespace penumbra
