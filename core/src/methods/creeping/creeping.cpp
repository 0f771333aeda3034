#include "methods/creeping/creeping.hpp"

#include <algorithm>
#include <string>

#include "methods/creeping/creeping_system.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

constexpr int max_passes = 14;
/// Passes in a row that may fail to halve the error.
constexpr int max_stalls = 3;
/// Within this factor of the rounding error, a stall is put down to rounding.
constexpr double near_rounding = 30;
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

std::string shortfall(double tolerance, double reached, bool by_rounding) {
  const char* cause =
      by_rounding
          ? ", and rounding allows little less at this k. Ask for a larger tolerance."
          : ". The current seems to hold a wave that the creeping space lacks, as a hollow or a "
            "sharp tip causes. Ask for a larger tolerance, or lower k until \"nystrom\" applies.";
  return "The tolerance " + to_text(tolerance) + " was not met: the error is about " +
         to_text(reached, 2) + cause;
}

void check_unknowns(int unknowns, const std::string& field, const std::string& remedy) {
  if (unknowns <= limits::max_galerkin_unknowns) return;
  throw Error(ErrorCode::too_large, field,
              field + " calls for " + std::to_string(unknowns) + " unknowns, above the limit of " +
                  std::to_string(limits::max_galerkin_unknowns) + "; " + remedy + ".");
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
  check_unknowns(system.unknowns(), "shape", "use a smoother shape or a larger tolerance");

  Solution best = system.solve(problem, progress);
  for (int pass = 1, stalls = 0; pass < max_passes && stalls < max_stalls; ++pass) {
    const double error = best.error_estimate.worst();
    if (error <= aim || (stalls > 0 && error < near_rounding * rounding)) break;
    const int before = system.unknowns();
    system.refine();
    if (system.unknowns() == before || system.unknowns() > max_unknowns) break;
    Solution next = system.solve(problem, progress);
    stalls = next.error_estimate.worst() < error / 2 ? 0 : stalls + 1;
    if (next.error_estimate.worst() < error) best = std::move(next);
  }

  const double reached = best.error_estimate.worst();
  best.converged = reached <= problem.tolerance;
  if (!best.converged) {
    best.warnings.push_back(
        shortfall(problem.tolerance, reached, reached < near_rounding * rounding));
  }
  return best;
}

void check_degrees(const std::vector<int>& degrees, std::size_t intervals) {
  if (degrees.size() != 1 && degrees.size() != intervals) {
    throw Error(ErrorCode::invalid_input, "degree",
                "degree lists " + std::to_string(degrees.size()) +
                    " values, but this creeping space has " + std::to_string(intervals) +
                    " intervals; give one degree, or one for each interval.");
  }
  for (const int degree : degrees) {
    if (degree >= 0 && degree <= limits::max_degree) continue;
    throw Error(degree < 0 ? ErrorCode::invalid_input : ErrorCode::too_large, "degree",
                "degree is " + std::to_string(degree) + "; give a degree from 0 to " +
                    std::to_string(limits::max_degree) + ", or a tolerance instead.");
  }
}

Solution solve_at_degrees(const SimpleScene& scene, const Problem& problem,
                          const Progress& progress) {
  const std::vector<int>& degrees = problem.degrees;
  const int highest = *std::max_element(degrees.begin(), degrees.end());
  const double aim = std::max(std::pow(10, -2 - 0.7 * highest), rounding_errors(scene).shadow);
  CreepingSystem system(scene, Grading(), aim);
  const std::vector<GradedPatch>& patches = system.layout().patches();
  check_degrees(degrees, patches.size());
  for (std::size_t j = 0; j < patches.size(); ++j) {
    system.add(patches[j], degrees[j % degrees.size()]);
  }
  check_unknowns(system.unknowns(), "degree", "use a lower degree");
  Solution solution = system.solve(problem, progress);
  if (solution.error_estimate.worst() > 0.1) {
    solution.warnings.push_back("The current is poorly resolved: its error is about " +
                                to_text(solution.error_estimate.worst(), 2) +
                                ". Raise the degree, or use the method \"auto\".");
  }
  return solution;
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
