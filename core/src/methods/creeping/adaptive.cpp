#include "methods/creeping/adaptive.hpp"

#include <algorithm>

#include "geometry/key.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

/// When refinement stops short, and what the warning then says. More patience costs whole solves.
constexpr struct {
  int max_passes = 14;
  /// Passes in a row that may fail to halve the error.
  int max_stalls = 3;
  /// Within this factor of the rounding error, a stall is put down to rounding.
  double near_rounding = 30;
  /// A shadow that is weaker than the whole by this factor feels the lit side's last digits.
  double faint_shadow = 1e3;
  /// Given degrees that leave more than this get a warning.
  double poor_error = 0.1;
} giving_up;

std::string shortfall(const RelativeErrors& errors, double tolerance, double rounding,
                      bool at_limit) {
  std::string cause =
      ", and refinement no longer lowers it. Ask for a larger tolerance, or use \"panels\" or "
      "\"nystrom\", at a k where they apply.";
  if (errors.global <= tolerance && errors.shadow > giving_up.faint_shadow * errors.global) {
    cause = " in the shadow, which is very faint. Over the whole wall it is " +
            to_text(errors.global, 2) +
            ". Ask for a larger tolerance if the shadow does not matter.";
  }
  if (at_limit)
    cause = ", and further refinement would need too many unknowns. Ask for a larger tolerance.";
  if (errors.worst() < giving_up.near_rounding * rounding)
    cause = ", and rounding allows little less at this k. Ask for a larger tolerance.";
  return missed_tolerance(tolerance, errors) + cause;
}

}  // namespace

Solution solve_adaptively(AdaptiveSystem& system, double tolerance, double aim, int max_unknowns,
                          const Progress& progress) {
  Solution best = system.solve(progress);
  for (int pass = 1, stalls = 0; pass < giving_up.max_passes && stalls < giving_up.max_stalls;
       ++pass) {
    const double error = best.error_estimate.worst();
    if (error <= aim || (stalls > 0 && error < giving_up.near_rounding * system.rounding())) break;
    if (!system.refine() || system.unknowns() > max_unknowns) break;
    Solution next = system.solve(progress);
    stalls = next.error_estimate.worst() < error / 2 ? 0 : stalls + 1;
    if (next.error_estimate.worst() < error) best = std::move(next);
  }

  best.converged = best.error_estimate.worst() <= tolerance;
  if (!best.converged)
    best.warnings.push_back(shortfall(best.error_estimate, tolerance, system.rounding(),
                                      system.unknowns() > max_unknowns));
  return best;
}

void check_degrees(const std::vector<int>& degrees, std::size_t intervals) {
  if (degrees.size() != 1 && degrees.size() != intervals) {
    Key{"degree"}.refuse("lists " + std::to_string(degrees.size()) +
                             " values, but this creeping space has " + std::to_string(intervals) +
                             " intervals; give one degree, or one for each interval.",
                         ErrorCode::invalid_input, {degrees.size(), intervals});
  }
  for (const int degree : degrees) {
    if (degree >= 0 && degree <= limits::max_degree) continue;
    throw Error(degree < 0 ? ErrorCode::invalid_input : ErrorCode::too_large, "degree",
                "degree is " + std::to_string(degree) + "; give a degree from 0 to " +
                    std::to_string(limits::max_degree) + ", or a tolerance instead.",
                {1.0 * degree, degree < 0 ? 0.0 : limits::max_degree});
  }
}

void check_unknowns(int unknowns, int limit, const std::string& field, const std::string& remedy) {
  if (unknowns <= limit) return;
  throw Error(ErrorCode::too_large, field,
              field + " calls for " + std::to_string(unknowns) + " unknowns, above the limit of " +
                  std::to_string(limit) + "; " + remedy + ".",
              {1.0 * unknowns, 1.0 * limit});
}

double decay_rate(const std::vector<Complex>& c) {
  const std::size_t last = c.size() - 1;
  const std::size_t middle = last / 3 + 1;
  const auto size = [&](std::size_t n) { return std::abs(c[n]) + std::abs(c[n - 1]) + 1e-300; };
  // The floor keeps a flat tail from calling for a huge degree.
  return std::max(0.4, std::log(size(middle) / size(last)) / static_cast<double>(last - middle));
}

double aim_of_degrees(const std::vector<int>& degrees) {
  return std::pow(10, -2 - 0.7 * *std::max_element(degrees.begin(), degrees.end()));
}

Solution at_degrees(Solution solution) {
  if (solution.error_estimate.worst() > giving_up.poor_error) {
    solution.warnings.push_back("The current is poorly resolved: its error is about " +
                                to_text(solution.error_estimate.worst(), 2) +
                                ". Raise the degree, or use the method \"auto\".");
  }
  return solution;
}

}  // namespace penumbra
