#include "methods/creeping/creeping.hpp"

#include <algorithm>
#include <numeric>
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

/// Empirical: what a moderate ellipse needs to reach this many digits at the first attempt. Too
/// low a degree costs a pass of refinement, and too high a one unknowns.
int first_degree(const GradedPatch& graded, double digits) {
  const bool lit = graded.patch.phase == Phase::incident;
  double degree = 1.45 * digits + 4.5;
  if (graded.rank > 0) {
    degree =
        lit ? 1.7 * digits + 4 - graded.rank : 2 * (digits - digits_per_depth * graded.depth) + 5.5;
  }
  return std::clamp(static_cast<int>(degree), 4, highest_adaptive_degree);
}

double aim_of(const SimpleScene& scene, const SolverOptions& options) {
  const double rounding = rounding_errors(scene).shadow;
  return options.degrees.empty() ? std::max(std::min(options.tolerance, 1e-2), 2 * rounding)
                                 : std::max(aim_of_degrees(options.degrees), rounding);
}

Grading grading_of(const SolverOptions& options, double aim) {
  return options.degrees.empty() ? grading_for(-std::log10(aim)) : Grading();
}

std::vector<int> first_degrees(const CreepingLayout& layout, const SolverOptions& options,
                               double aim) {
  const std::vector<int>& given = options.degrees;
  if (!given.empty()) check_degrees(given, layout.patches().size());
  std::vector<int> degrees;
  int unknowns = 0;
  for (const GradedPatch& graded : layout.patches()) {
    degrees.push_back(given.empty() ? first_degree(graded, -std::log10(aim))
                                    : given[degrees.size() % given.size()]);
    unknowns += degrees.back() + 1;
  }
  check_unknowns(
      unknowns, limits::max_galerkin_unknowns, given.empty() ? "shape" : "degree",
      given.empty() ? "use a smoother shape or a larger tolerance" : "use a lower degree");
  return degrees;
}

}  // namespace

std::optional<std::string> why_not_creeping(const SimpleScene& scene) {
  const std::size_t boundaries = scene.shadow_boundaries().size();
  if (boundaries != 2) {
    return "at this incidence the shape has " + std::to_string(boundaries) + " shadow boundaries";
  }
  if (Hollows(scene.curve()).reflect_twice(scene.direction())) {
    return "at this incidence a hollow reflects the wave back onto the shape";
  }
  return std::nullopt;
}

int creeping_unknowns(const SimpleScene& scene, const SolverOptions& options) {
  const double aim = aim_of(scene, options);
  const std::vector<int> degrees = first_degrees({scene, grading_of(options, aim)}, options, aim);
  return std::accumulate(degrees.begin(), degrees.end(), static_cast<int>(degrees.size()));
}

Solution solve_creeping(const SimpleScene& scene, const SolverOptions& options,
                        const Progress& progress, int max_unknowns) {
  const double aim = aim_of(scene, options);
  CreepingSystem system(scene, grading_of(options, aim), aim);
  const std::vector<int> degrees = first_degrees(system.layout(), options, aim);
  for (std::size_t j = 0; j < degrees.size(); ++j)
    system.add(system.layout().patches()[j], degrees[j]);
  if (!options.degrees.empty()) return at_degrees(system.solve(progress));
  Solution solution = solve_adaptively(system, options.tolerance, aim, max_unknowns, progress);
  if (const auto reason = solution.converged ? std::nullopt : why_not_creeping(scene))
    solution.warnings.back() += " The space lacks a wave: " + *reason + ".";
  return solution;
}

}  // namespace penumbra
