#include "methods/automatic.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "methods/creeping/creeping.hpp"
#include "methods/nystrom/nystrom.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "scene/hollows.hpp"

namespace penumbra {
namespace {

/// Up to here Nyström takes about a second, and is preferred to a doubtful creeping solve.
constexpr int modest_nystrom_unknowns = 2500;

/// Up to this many unknowns Nyström is the quicker of the two. Fitted to timings of ellipses: more
/// digits and sharper bends cost `creeping` much more than they cost Nyström.
double cheap_nystrom_unknowns(const Curve& curve, double tolerance) {
  double sharpest = 1;
  const int samples = curve.feature_samples();
  for (int j = 0; j < samples; ++j) {
    sharpest = std::max(sharpest, curve.at(two_pi * j / samples).curvature());
  }
  const double digits = std::clamp(-std::log10(tolerance), 4.0, 10.0);
  return 350 * std::pow(digits / 6, 1.7) * std::pow(sharpest, 0.4);
}

/// Why the creeping space cannot serve, if it cannot.
std::optional<std::string> only_nystrom(const SimpleScene& scene, const Problem& problem) {
  if (problem.equation == Equation::star) return "the equation is \"star\"";
  if (problem.quadrature == Quadrature::trapezoidal) return "the quadrature is \"trapezoidal\"";
  const std::size_t boundaries = scene.shadow_boundaries().size();
  if (boundaries != 2) {
    return "at this incidence the shape has " + std::to_string(boundaries) + " shadow boundaries";
  }
  if (Hollows(scene.curve()).reflect_twice(scene.direction())) {
    return "at this incidence a hollow reflects the wave back onto the shape";
  }
  return std::nullopt;
}

/// Whether the curvature at a shadow boundary is far below what it is across the boundary layer.
bool has_flat_shadow_boundary(const SimpleScene& scene) {
  const std::vector<double>& boundaries = scene.shadow_boundaries();
  return std::any_of(boundaries.begin(), boundaries.end(), [&](double t) {
    const double turn = scene.curve().at(t).curvature() * scene.fock_length(t);
    return scene.k() * scene.fock_length(t) * square(turn) < 0.02;
  });
}

[[noreturn]] void refuse(const SimpleScene& scene, const Problem& problem,
                         const std::string& reason) {
  throw Error(ErrorCode::too_large, "k",
              "k is " + to_text(problem.k) + ", but " + reason +
                  ", so only Nyström applies, with at most " +
                  std::to_string(limits::max_nystrom_unknowns) +
                  " unknowns. The largest k that works for this shape and angle is " +
                  to_text(nystrom_quoted_k(scene, problem.tolerance)) + ".");
}

}  // namespace

Solution solve_automatic(const SimpleScene& scene, const Problem& problem,
                         const Progress& progress) {
  const int unknowns = nystrom_unknowns(scene, problem.tolerance);
  const bool nystrom_fits = unknowns <= limits::max_nystrom_unknowns;
  if (const std::optional<std::string> reason = only_nystrom(scene, problem)) {
    if (!nystrom_fits) refuse(scene, problem, *reason);
    return solve_nystrom(scene, problem, progress);
  }
  if (unknowns <= modest_nystrom_unknowns &&
      (unknowns <= cheap_nystrom_unknowns(scene.curve(), problem.tolerance) ||
       has_flat_shadow_boundary(scene))) {
    return solve_nystrom(scene, problem, progress);
  }

  // Refinement stops once it has cost a good part of what Nyström would.
  const int budget = nystrom_fits ? 160 + unknowns / 10 : max_creeping_unknowns;
  Problem adaptive = problem;
  adaptive.degrees.clear();
  Solution creeping = solve_creeping(scene, adaptive, progress, budget);
  creeping.problem = problem;
  if (creeping.converged || !nystrom_fits) return creeping;
  Solution nystrom = solve_nystrom(scene, problem, progress);
  return nystrom.error_estimate.worst() <= creeping.error_estimate.worst() ? nystrom : creeping;
}

}  // namespace penumbra
