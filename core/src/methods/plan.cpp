#include "methods/plan.hpp"

#include <algorithm>

#include "methods/creeping/adaptive.hpp"
#include "methods/creeping/convex.hpp"
#include "methods/creeping/creeping.hpp"
#include "methods/creeping/creeping_estimate.hpp"
#include "methods/nystrom/nystrom.hpp"
#include "methods/panels/panel_limits.hpp"
#include "penumbra/limits.hpp"
#include "scene/rounding.hpp"

namespace penumbra {
namespace {

using Way = Plan::Way;

/// The unknowns that a convex wall's space may have where `panels` is the rival. Its time grows
/// with their square, and that of `panels` with k. More risks a slow try, and fewer a missed one.
constexpr struct {
  /// The two take about equally long at this many times √k. A small space is tried even so.
  int even_per_root_k = 60;
  double small = 3000.0;
  /// The first space may have so many for each wavelength, and more from a high k on.
  int per_wavelength = 4;
  int per_wavelength_at_high_k = 10;
  int high_k = 250;
  /// Refinement may reach these multiples of the first space's size, and of its limit.
  double growth = 1.6;
  double overrun = 1.25;
} convex_budget;

/// These only choose between ways that are all right, so a poor value costs time and no accuracy.
constexpr struct {
  /// Up to here Nyström is about as quick as `panels`, and is preferred to a doubtful creeping
  /// solve.
  int modest_nystrom_unknowns = 1500;
  /// Below this many wavelengths, phases in the space of a convex wall save nothing.
  double least_convex_wavelengths = 40;
  /// Up to here, `panels` serves many incidences faster than `creeping` does one after another.
  double most_shared_wavelengths = 1000;
  /// Within this factor of the rounding error, no other way is tried.
  double near_rounding = 30;
  /// Below this, a shadow boundary counts as flat, which makes a creeping solve doubtful.
  double flat_boundary = 0.02;
} choice;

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

/// Whether the curvature at a shadow boundary is far below what it is across the boundary layer.
bool has_flat_shadow_boundary(const SimpleScene& scene) {
  const std::vector<double>& boundaries = scene.shadow_boundaries();
  return std::any_of(boundaries.begin(), boundaries.end(), [&](double t) {
    const double turn = scene.curve().at(t).curvature() * scene.fock_length(t);
    return scene.k() * scene.fock_length(t) * square(turn) < choice.flat_boundary;
  });
}

/// The key that asks for Kress's rule, and its value.
std::optional<std::pair<std::string, std::string>> kress_setting(const SolverOptions& options) {
  if (options.equation == Equation::star) return {{"equation", "\"star\""}};
  if (options.quadrature == Quadrature::trapezoidal) return {{"quadrature", "\"trapezoidal\""}};
  return std::nullopt;
}

Plan by_nystrom(const Scene& scene, const SolverOptions& options) {
  const SimpleScene& simple = require_simple(scene, "method", "method \"nystrom\"");
  const int unknowns = nystrom_unknowns(simple, options.tolerance);
  if (unknowns <= limits::max_nystrom_unknowns) return {Way::nystrom};
  const auto setting = options.method == Method::automatic ? kress_setting(options) : std::nullopt;
  scene.refuse_wavenumber(
      (setting
           ? "and with the " + setting->first + " " + setting->second + " only Nyström applies, "
           : "") +
          "for which method \"nystrom\" needs " + std::to_string(unknowns) +
          " unknowns, past its limit of " + std::to_string(limits::max_nystrom_unknowns),
      nystrom_largest_k(simple, options.tolerance), setting ? "" : "method \"auto\"");
}

/// For a simple scene, without a phase in the space.
Plan conventional(const Scene& scene, double tolerance) {
  return {nystrom_unknowns(*scene.simple(), tolerance) > choice.modest_nystrom_unknowns
              ? Way::panels
              : Way::nystrom};
}

/// One system for all sources, if it is worth a try beside `panels`.
std::optional<Plan> convex_plan(const Scene& scene, double tolerance) {
  if (scene.k() < choice.least_convex_wavelengths || why_not_convex(scene)) return std::nullopt;
  const double even = convex_budget.even_per_root_k * std::sqrt(scene.k());
  const int per_wavelength = scene.k() < convex_budget.high_k
                                 ? convex_budget.per_wavelength
                                 : convex_budget.per_wavelength_at_high_k;
  const double worth = std::min({scene.k() * per_wavelength, std::max(even, convex_budget.small),
                                 double{max_convex_unknowns}});
  const int first = convex_unknowns(scene, tolerance);
  if (first > worth) return std::nullopt;
  return Plan{Way::convex,
              static_cast<int>(std::min(convex_budget.overrun * worth,
                                        std::max(even, convex_budget.growth * first)))};
}

/// The quickest way for several sources on a convex wall, where `panels` takes `rival` seconds.
std::optional<Plan> for_many_sources(const Scene& scene, double tolerance, double rival) {
  const Scene one = scene.lit_by({scene.sources().back()});
  const double each =
      one.simple() != nullptr ? smooth_creeping_seconds : convex_seconds(one, tolerance);
  const double apart = each * scene.source_count();
  const double together = convex_seconds(scene, tolerance);
  if (!(std::min(apart, together) < rival)) return std::nullopt;
  return Plan{together < apart ? Way::convex : Way::apart, max_convex_unknowns};
}

/// Of `creeping` on a scene that is not simple.
std::optional<Plan> for_convex_wall(const Scene& scene, double tolerance) {
  if (scene.source_count() == 1) return convex_plan(scene, tolerance);
  if (scene.k() < choice.least_convex_wavelengths || why_not_convex(scene)) return std::nullopt;
  return for_many_sources(scene, tolerance, panel_seconds(scene, tolerance));
}

/// For a convex scene beyond `panels`, whose space with phases has too many unknowns.
[[noreturn]] void refuse_convex(const Scene& scene, double tolerance) {
  const std::string reason = "method \"creeping\" would need more than " +
                             std::to_string(max_convex_unknowns) + " unknowns for so many corners";
  for (Scene smaller = scene; !panels_fit(smaller, tolerance);) {
    if (for_convex_wall(smaller, tolerance))
      scene.refuse_wavenumber("and " + reason, smaller.k(), "a larger tolerance");
    std::vector<Emitter> sources = smaller.sources();
    for (Emitter& source : sources) source.k *= 0.7;
    smaller = scene.lit_by(sources);
  }
  refuse_panels(scene, tolerance, reason);
}

Plan for_general_scene(const Scene& scene, const SolverOptions& options) {
  const double tolerance = options.tolerance;
  if (options.repeated && scene.k() < choice.most_shared_wavelengths) return {Way::panels};
  if (const std::optional<Plan> creeping = for_convex_wall(scene, tolerance)) return *creeping;
  if (panels_fit(scene, tolerance)) return {Way::panels};
  if (const auto reason = why_not_convex(scene)) refuse_panels(scene, tolerance, *reason);
  refuse_convex(scene, tolerance);
}

Plan for_simple_scene(const Scene& scene, double tolerance) {
  const SimpleScene& simple = *scene.simple();
  const bool panels_apply = panels_fit(scene, tolerance);
  if (const std::optional<std::string> reason = why_not_creeping(simple)) {
    if (!panels_apply) refuse_panels(scene, tolerance, *reason);
    return conventional(scene, tolerance);
  }
  const int unknowns = nystrom_unknowns(simple, tolerance);
  if (unknowns <= choice.modest_nystrom_unknowns &&
      (unknowns <= cheap_nystrom_unknowns(simple.curve(), tolerance) ||
       has_flat_shadow_boundary(simple))) {
    return {Way::nystrom};
  }
  // Refinement stops once it has cost a good part of what the other methods would.
  return {Way::smooth, panels_apply ? std::min(160 + unknowns / 10, max_creeping_unknowns)
                                    : max_creeping_unknowns};
}

Plan by_creeping(const Scene& scene, const SolverOptions& options) {
  if (scene.simple() != nullptr) return {Way::smooth, max_creeping_unknowns};
  if (const std::optional<std::string> reason = why_not_convex(scene)) {
    throw Error(ErrorCode::unsupported, "method",
                "method \"creeping\" takes one opaque convex obstacle or straight screen. This "
                "problem is not that: " +
                    *reason + ". Use method \"auto\" or \"panels\".");
  }
  if (scene.source_count() > 1 && options.degrees.empty()) {
    if (const auto quickest = for_many_sources(scene, options.tolerance, INFINITY))
      return *quickest;
  }
  check_unknowns(convex_unknowns(scene, options.tolerance), max_convex_unknowns, "shape",
                 "use fewer corners or sources, a larger tolerance, or method \"auto\"");
  return {Way::convex, max_convex_unknowns};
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

Plan plan(const Scene& scene, const SolverOptions& options) {
  const Method method = options.method;
  if (method == Method::series) return {Way::series};
  if (method == Method::nystrom) return by_nystrom(scene, options);
  if (method != Method::automatic && method != Method::panels && method != Method::creeping) {
    require_simple(scene, "method", "each of the paper's spaces");
    return {Way::paper};
  }
  if (const auto setting = kress_setting(options)) {
    const std::string given = setting->first + " " + setting->second;
    if (method != Method::panels) require_simple(scene, setting->first, given);
    if (method == Method::automatic) return by_nystrom(scene, options);
    throw Error(ErrorCode::unsupported, setting->first,
                given + " does not go with method " +
                    (method == Method::panels ? "\"panels\"" : "\"creeping\"") +
                    "; leave it out, or use \"nystrom\" or one of the paper's spaces.");
  }
  if (method == Method::panels) return {Way::panels};
  if (method == Method::creeping) return by_creeping(scene, options);
  return scene.simple() != nullptr ? for_simple_scene(scene, options.tolerance)
                                   : for_general_scene(scene, options);
}

std::optional<Plan> next_plan(const Scene& scene, const SolverOptions& options, const Plan& last,
                              const Solution& best) {
  if (best.converged) return std::nullopt;
  const double error = best.error_estimate.worst();
  // The space on edge patches is dearer, but it also follows what a sharp tip scatters.
  if (last.way == Way::smooth &&
      error >= choice.near_rounding * rounding_errors(*scene.simple()).shadow) {
    if (const std::optional<Plan> convex = convex_plan(scene, options.tolerance)) return convex;
  }
  if (options.method != Method::automatic || kress_setting(options) || last.way == Way::panels)
    return std::nullopt;
  // Where rounding is the limit, it is for `panels` too.
  const double floor = last.way == Way::nystrom
                           ? 1e-10
                           : 1e-13 * scene.k() + choice.near_rounding * phase_rounding(scene);
  if (error < floor || !panels_fit(scene, options.tolerance)) return std::nullopt;
  return scene.simple() != nullptr && last.way != Way::nystrom
             ? conventional(scene, options.tolerance)
             : Plan{Way::panels};
}

}  // namespace penumbra
