#include "methods/automatic.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "methods/creeping/adaptive.hpp"
#include "methods/creeping/convex.hpp"
#include "methods/creeping/creeping.hpp"
#include "methods/creeping/creeping_estimate.hpp"
#include "methods/nystrom/nystrom.hpp"
#include "methods/panels/panel_limits.hpp"
#include "methods/panels/panels.hpp"
#include "methods/paper/galerkin.hpp"
#include "methods/series/series.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "scene/hollows.hpp"
#include "scene/rounding.hpp"

namespace penumbra {
namespace {

/// Up to here Nyström is about as quick as `panels`, and is preferred to a doubtful creeping solve.
constexpr int modest_nystrom_unknowns = 1500;

/// Up to here, `panels` serves many incidences faster than `creeping` does one after another.
constexpr double most_shared_wavelengths = 1000;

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

/// Whether the curvature at a shadow boundary is far below what it is across the boundary layer.
bool has_flat_shadow_boundary(const SimpleScene& scene) {
  const std::vector<double>& boundaries = scene.shadow_boundaries();
  return std::any_of(boundaries.begin(), boundaries.end(), [&](double t) {
    const double turn = scene.curve().at(t).curvature() * scene.fock_length(t);
    return scene.k() * scene.fock_length(t) * square(turn) < 0.02;
  });
}

bool needs_kress(const Problem& problem) {
  return problem.equation == Equation::star || problem.quadrature == Quadrature::trapezoidal;
}

/// The field that asks for Kress's rule, and that field with its value.
std::pair<std::string, std::string> kress_setting(const Problem& problem) {
  if (problem.equation == Equation::star) return {"equation", "equation \"star\""};
  return {"quadrature", "quadrature \"trapezoidal\""};
}

/// The solvers of one smooth soft obstacle name k in their messages, whatever the user gave.
template <class Solve>
Solution with_plain_k(const Problem& problem, Solve solve) {
  Problem plain = problem;
  plain.k = wavenumber(problem);
  Solution solution = solve(plain);
  solution.problem.k = problem.k;
  return solution;
}

Solution by_nystrom(const SimpleScene& scene, const Problem& problem, const Progress& progress) {
  return with_plain_k(problem,
                      [&](const Problem& plain) { return solve_nystrom(scene, plain, progress); });
}

Solution better(Solution first, Solution second) {
  return second.error_estimate.worst() <= first.error_estimate.worst() ? std::move(second)
                                                                       : std::move(first);
}

/// Whether it has converged, or is so near the rounding of its phases that `panels` gains nothing.
bool is_final(const Scene& scene, const Solution& solution) {
  return solution.converged ||
         solution.error_estimate.worst() < 1e-13 * scene.k() + 30 * phase_rounding(scene);
}

/// Without a phase in the space.
Solution solve_conventional(const Scene& scene, const Problem& problem, const Progress& progress) {
  if (nystrom_unknowns(*scene.simple(), problem.tolerance) > modest_nystrom_unknowns) {
    return solve_panels(scene, problem, progress);
  }
  Solution nystrom = by_nystrom(*scene.simple(), problem, progress);
  // Where rounding is the limit, it is for `panels` too.
  if (nystrom.converged || nystrom.error_estimate.worst() < 1e-10) return nystrom;
  return better(std::move(nystrom), solve_panels(scene, problem, progress));
}

/// The most unknowns that `creeping` on edge patches may refine to, if it applies and is worth a
/// try.
std::optional<int> convex_budget(const Scene& scene, double tolerance) {
  if (scene.k() < 40 || why_not_convex(scene)) return std::nullopt;
  // Its time grows with the square of its unknowns, and that of `panels` with k.
  const double even = 60 * std::sqrt(scene.k());
  const double worth = std::min({scene.k() * (scene.k() < 250 ? 4 : 10), std::max(even, 3000.0),
                                 double{max_convex_unknowns}});
  const int first = convex_unknowns(scene, tolerance);
  if (first > worth) return std::nullopt;
  return static_cast<int>(std::min(1.25 * worth, std::max(even, 1.6 * first)));
}

Solution by_convex(const Scene& scene, const Problem& problem, int budget,
                   const Progress& progress) {
  Problem adaptive = problem;
  adaptive.degrees.clear();
  Solution solution = solve_convex(scene, adaptive, progress, budget);
  solution.problem = problem;
  return solution;
}

/// The space on edge patches is dearer, but it also follows what a sharp tip scatters.
Solution with_second_try(const Scene& scene, const Problem& problem, Solution first,
                         const Progress& progress) {
  if (first.converged ||
      first.error_estimate.worst() < 30 * rounding_errors(*scene.simple()).shadow)
    return first;
  const std::optional<int> budget = convex_budget(scene, problem.tolerance);
  return budget ? better(std::move(first), by_convex(scene, problem, *budget, progress)) : first;
}

/// For a convex scene beyond `panels`, whose space with phases has too many unknowns.
[[noreturn]] void refuse_convex(const Scene& scene, const Problem& problem) {
  const std::string field = problem.frequency ? "frequency" : "k";
  const std::string reason = "method \"creeping\" would need more than " +
                             std::to_string(max_convex_unknowns) +
                             " unknowns for so many corners and sources";
  Problem lower = problem;
  double& value = lower.frequency ? *lower.frequency : lower.k;
  const std::string opening = field + " is " + to_text(value) + ", and " + reason +
                              "; for this scene use a " + field + " of at most ";
  for (Scene smaller = scene; !panels_fit(smaller, problem.tolerance); smaller = Scene(lower)) {
    if (convex_budget(smaller, problem.tolerance)) {
      throw Error(ErrorCode::too_large, field,
                  opening + to_text(value) + ", or a larger tolerance.");
    }
    value = rounded_down(0.7 * value, 2);
  }
  refuse_panels(scene, problem, reason);
}

/// Any scene but one smooth soft obstacle in a plane wave.
Solution solve_general(const Scene& scene, const Problem& problem, const Progress& progress) {
  const bool panels_apply = panels_fit(scene, problem.tolerance);
  const std::optional<int> budget = convex_budget(scene, problem.tolerance);
  if (!budget) {
    if (panels_apply) return solve_panels(scene, problem, progress);
    if (const auto reason = why_not_convex(scene)) refuse_panels(scene, problem, *reason);
    refuse_convex(scene, problem);
  }
  Solution creeping = by_convex(scene, problem, *budget, progress);
  if (!panels_apply || is_final(scene, creeping)) return creeping;
  return better(std::move(creeping), solve_panels(scene, problem, progress));
}

Solution solve_by_creeping(const Scene& scene, const Problem& problem, const Progress& progress) {
  if (scene.simple() != nullptr) {
    Solution first = solve_creeping(*scene.simple(), problem, progress);
    const std::optional<std::string> reason = why_not_creeping(*scene.simple());
    if (reason && !first.converged)
      first.warnings.back() += " The space lacks a wave: " + *reason + ".";
    return with_second_try(scene, problem, std::move(first), progress);
  }
  if (const std::optional<std::string> reason = why_not_convex(scene)) {
    throw Error(ErrorCode::unsupported, "method",
                "method \"creeping\" takes one opaque convex obstacle or straight screen. This "
                "problem is not that: " +
                    *reason + ". Use method \"auto\" or \"panels\".");
  }
  if (needs_kress(problem)) {
    const auto [field, setting] = kress_setting(problem);
    require_simple(scene, field, setting);
  }
  check_unknowns(convex_unknowns(scene, problem.tolerance), max_convex_unknowns, "shape",
                 "use fewer corners or sources, a larger tolerance, or method \"auto\"");
  return solve_convex(scene, problem, progress);
}

Solution solve_simple(const Scene& scene, const Problem& problem, const Progress& progress) {
  const SimpleScene& simple = *scene.simple();
  const bool panels_apply = panels_fit(scene, problem.tolerance);
  if (const std::optional<std::string> reason = why_not_creeping(simple)) {
    if (!panels_apply) refuse_panels(scene, problem, *reason);
    return solve_conventional(scene, problem, progress);
  }
  const int unknowns = nystrom_unknowns(simple, problem.tolerance);
  if (unknowns <= modest_nystrom_unknowns &&
      (unknowns <= cheap_nystrom_unknowns(simple.curve(), problem.tolerance) ||
       has_flat_shadow_boundary(simple))) {
    return solve_conventional(scene, problem, progress);
  }

  // Refinement stops once it has cost a good part of what the other methods would.
  const int budget =
      panels_apply ? std::min(160 + unknowns / 10, max_creeping_unknowns) : max_creeping_unknowns;
  Problem adaptive = problem;
  adaptive.degrees.clear();
  Solution creeping = solve_creeping(simple, adaptive, progress, budget);
  creeping.problem = problem;
  creeping = with_second_try(scene, problem, std::move(creeping), progress);
  if (!panels_apply || is_final(scene, creeping)) return creeping;
  return better(std::move(creeping), solve_conventional(scene, problem, progress));
}

Solution solve_by_kress(const Scene& scene, const Problem& problem, const Progress& progress) {
  const auto [field, setting] = kress_setting(problem);
  if (problem.method == Method::panels) {
    throw Error(ErrorCode::unsupported, field,
                setting +
                    " does not go with method \"panels\"; leave it out, or use \"nystrom\" or one "
                    "of the paper's spaces.");
  }
  const SimpleScene& simple = require_simple(scene, field, setting);
  if (nystrom_unknowns(simple, problem.tolerance) <= limits::max_nystrom_unknowns) {
    return by_nystrom(simple, problem, progress);
  }
  throw Error(ErrorCode::too_large, "k",
              "k is " + to_text(wavenumber(problem)) + ", but the " + field + " is" +
                  setting.substr(field.size()) + ", so only Nyström applies, with at most " +
                  std::to_string(limits::max_nystrom_unknowns) +
                  " unknowns. The largest k that works for this shape and angle is " +
                  to_text(nystrom_quoted_k(simple, problem.tolerance)) + ".");
}

}  // namespace

const SimpleScene& require_simple(const Scene& scene, const std::string& field,
                                  const std::string& subject) {
  if (scene.simple() != nullptr) return *scene.simple();
  throw Error(ErrorCode::unsupported, field,
              subject +
                  " takes only one smooth soft obstacle in one plane wave, with no ground. This "
                  "problem is not that: " +
                  scene.why_not_simple() + ". Use method \"auto\" or \"panels\".");
}

bool takes_panels(const Scene& scene, const Problem& problem) {
  if (needs_kress(problem)) return false;
  if (problem.method != Method::automatic) return problem.method == Method::panels;
  const SimpleScene* simple = scene.simple();
  if (simple == nullptr)
    return scene.k() < most_shared_wavelengths || !convex_budget(scene, problem.tolerance);
  return (nystrom_unknowns(*simple, problem.tolerance) > modest_nystrom_unknowns &&
          why_not_creeping(*simple) && panels_fit(scene, problem.tolerance));
}

Solution solve_scene(const Scene& scene, const Problem& problem, const Progress& progress) {
  switch (problem.method) {
    case Method::automatic:
    case Method::panels:
      if (needs_kress(problem)) return solve_by_kress(scene, problem, progress);
      if (problem.method == Method::panels) return solve_panels(scene, problem, progress);
      return scene.simple() != nullptr ? solve_simple(scene, problem, progress)
                                       : solve_general(scene, problem, progress);
    case Method::creeping:
      return solve_by_creeping(scene, problem, progress);
    case Method::nystrom:
      return by_nystrom(require_simple(scene, "method", "method \"nystrom\""), problem, progress);
    case Method::series:
      return solve_series(scene, problem, progress);
    default:
      return with_plain_k(problem, [&](const Problem& plain) {
        return solve_galerkin(require_simple(scene, "method", "each of the paper's spaces"), plain,
                              progress);
      });
  }
}

}  // namespace penumbra
