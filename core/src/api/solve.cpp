#include "penumbra/solvers/solve.hpp"

#include "methods/automatic.hpp"
#include "methods/creeping/creeping.hpp"
#include "methods/nystrom/nystrom.hpp"
#include "methods/paper/galerkin.hpp"
#include "methods/series/series.hpp"
#include "penumbra/error.hpp"

namespace penumbra {
namespace {

Solution dispatch(const SimpleScene& scene, const Problem& problem, const Progress& progress) {
  switch (problem.method) {
    case Method::automatic:
      return solve_automatic(scene, problem, progress);
    case Method::creeping:
      return solve_creeping(scene, problem, progress);
    case Method::nystrom:
      return solve_nystrom(scene, problem, progress);
    case Method::series:
      return solve_series(scene, problem);
    default:
      return solve_galerkin(scene, problem, progress);
  }
}

}  // namespace

Solution solve(const Problem& problem, const Progress& progress) {
  const SimpleScene scene(problem.shape, problem.k, problem.incidence_deg);
  if (!(problem.tolerance > 0 && problem.tolerance < 1)) {
    throw Error(ErrorCode::invalid_input, "tolerance",
                "tolerance is " + to_text(problem.tolerance) +
                    "; give a relative error between 0 and 1, such as 1e-6.");
  }
  Solution solution = dispatch(scene, problem, progress);
  if (!std::isfinite(solution.error_estimate.global + solution.error_estimate.shadow)) {
    throw Error(ErrorCode::internal, "method",
                "the solver broke down on this problem; try another method, and report it.");
  }
  return solution;
}

}  // namespace penumbra
