#include "methods/creeping/creeping.hpp"

#include <algorithm>
#include <string>

#include "methods/creeping/creeping_system.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

/// A creeping wave's loss for each unit of τ: 2.02/ln 10.
constexpr double digits_per_depth = 0.877;

/// Few, wide patches of high degree reach a tolerance with the fewest unknowns.
Grading grading_for(double digits) { return {2.5, 3.6, (digits + 1.3) / digits_per_depth}; }

/// Empirical: what a moderate ellipse needs to reach this many digits at the first attempt.
int first_degree(const GradedPatch& graded, double digits) {
  const bool lit = graded.patch.phase == Phase::incident;
  double degree = 1.45 * digits + 4.5;
  if (graded.rank > 0) {
    degree =
        lit ? 1.7 * digits + 4 - graded.rank : 2 * (digits - digits_per_depth * graded.depth) + 5.5;
  }
  return std::clamp(static_cast<int>(degree), 4, highest_adaptive_degree);
}

Solution solve_to_tolerance(const SimpleScene& scene, const Problem& problem,
                            const Progress& progress, int max_unknowns) {
  const double rounding = rounding_errors(scene).shadow;
  const double aim = std::max(std::min(problem.tolerance, 1e-2), 2 * rounding);
  const double digits = -std::log10(aim);
  CreepingSystem system(scene, grading_for(digits), aim);
  for (const GradedPatch& graded : system.layout().patches()) {
    system.add(graded, first_degree(graded, digits));
  }
  check_unknowns(system.unknowns(), limits::max_galerkin_unknowns, "shape",
                 "use a smoother shape or a larger tolerance");
  return solve_adaptively(system, problem, aim, max_unknowns, progress);
}

Solution solve_at_degrees(const SimpleScene& scene, const Problem& problem,
                          const Progress& progress) {
  const std::vector<int>& degrees = problem.degrees;
  const double aim = std::max(aim_of_degrees(degrees), rounding_errors(scene).shadow);
  CreepingSystem system(scene, Grading(), aim);
  const std::vector<GradedPatch>& patches = system.layout().patches();
  check_degrees(degrees, patches.size());
  for (std::size_t j = 0; j < patches.size(); ++j) {
    system.add(patches[j], degrees[j % degrees.size()]);
  }
  check_unknowns(system.unknowns(), limits::max_galerkin_unknowns, "degree", "use a lower degree");
  return at_degrees(system.solve(problem, progress));
}

}  // namespace

Solution solve_creeping(const SimpleScene& scene, const Problem& problem, const Progress& progress,
                        int max_unknowns) {
  if (problem.equation != Equation::cfie || problem.quadrature == Quadrature::trapezoidal) {
    const bool star = problem.equation != Equation::cfie;
    throw Error(ErrorCode::unsupported, star ? "equation" : "quadrature",
                std::string(star ? "equation \"star\"" : "quadrature \"trapezoidal\"") +
                    " does not go with method \"creeping\"; leave it out, or use \"nystrom\" or "
                    "one of the paper's spaces.");
  }
  return problem.degrees.empty() ? solve_to_tolerance(scene, problem, progress, max_unknowns)
                                 : solve_at_degrees(scene, problem, progress);
}

}  // namespace penumbra
