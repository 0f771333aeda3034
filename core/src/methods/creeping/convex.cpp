#include "methods/creeping/convex.hpp"

#include <algorithm>

#include "geometry/outline_facts.hpp"
#include "methods/creeping/adaptive.hpp"
#include "methods/creeping/convex_system.hpp"
#include "scene/scene_locator.hpp"

namespace penumbra {
namespace {

/// Which guided waves rule out `creeping`. Too strict costs only speed, or the reach in k. Too lax
/// gives a wrong answer that no estimate notices.
constexpr struct {
  /// The space holds a wave whose wavenumber leads k by at most this, plus so many times its loss.
  double harmless_lead = 0.3;
  double harmless_lead_per_loss = 2.5;
  /// With so little loss it can resonate, however weakly it is launched.
  int resonant_lead_per_loss = 50;
  /// A coupling below e^{−this} launches nothing.
  double unlaunched_exponent = 25;
} surface_wave;

/// An edge takes at least about this many unknowns, and so does each source.
constexpr std::size_t least_unknowns_each = 8;

/// Whether nothing can set off a surface wave of this wavenumber. An analytic wall that bends
/// slowly and a distant source couple to it negligibly.
bool leaves_unlaunched(const Scene& scene, Complex bound) {
  const Outline& outline = scene.bodies().front().outline;
  if (!outline.is_periodic()) return false;
  const double k = scene.k();
  const double lead = bound.real() - k;
  const int detail = outline.edges().front().complexity();
  double sharpest = 0;
  for (int j = 0; j < 32 * detail; ++j) {
    sharpest = std::max(sharpest, curvature_at(outline, place_on(0, j / (32.0 * detail))));
  }
  if (lead * std::min(1.0 / detail, 0.5 * std::sqrt(lead / k)) <
      surface_wave.unlaunched_exponent * sharpest)
    return false;
  const std::vector<Vec2> points = scene.illumination().places();
  return std::all_of(points.begin(), points.end(), [&](Vec2 at) {
    return SceneLocator(scene).nearest(at).distance * 0.5 * std::sqrt(lead * k) >
           surface_wave.unlaunched_exponent;
  });
}

/// Whether the wall guides a wave of the wavenumber k√(1 − 1/Z²) that parts from the phase of the
/// running waves long before it dies. No residual would show that the space lacks it.
bool guides_surface_wave(const Scene& scene) {
  const double k = scene.k();
  const Complex admittance = scene.bodies().front().wall.admittance;
  const Complex bound = std::sqrt(k * k + admittance * admittance);
  const double lead = bound.real() - k;
  const double loss = std::abs(bound.imag());
  if (admittance.real() >= 0 ||
      lead <= surface_wave.harmless_lead + surface_wave.harmless_lead_per_loss * loss)
    return false;
  return lead > surface_wave.resonant_lead_per_loss * loss || !leaves_unlaunched(scene, bound);
}

/// No lower than rounding allows, and no higher than where the estimate begins to hold.
double convex_aim(const Scene& scene, double tolerance) {
  return std::clamp(tolerance, 1e-12 + 2e-15 * scene.k(), 1e-3);
}

}  // namespace

std::optional<std::string> why_not_convex(const Scene& scene) {
  const Body& body = scene.bodies().front();
  if (scene.bodies().size() > 1)
    return "it has " + std::to_string(scene.bodies().size()) + " obstacles";
  if (scene.ground()) return "it has a ground";
  if (body.inside) return "its material is penetrable";
  if (!is_convex(body.outline))
    return body.outline.closed() ? "its shape is not convex"
                                 : "its screen is not one straight piece";
  if (guides_surface_wave(scene)) return "its wall carries a surface wave";
  return std::nullopt;
}

int convex_unknowns(const Scene& scene, double tolerance) {
  const std::size_t least =
      least_unknowns_each * (scene.bodies().front().outline.edges().size() + scene.source_count());
  if (least > max_convex_unknowns) return static_cast<int>(least);
  return convex_space(ConvexWall(scene), convex_aim(scene, tolerance)).unknowns();
}

// Fitted to timings. Columns are factorised in groups, one for each edge.
double convex_seconds(const Scene& scene, double tolerance) {
  const double unknowns = convex_unknowns(scene, tolerance);
  if (unknowns > max_convex_unknowns) return INFINITY;
  const Outline& outline = scene.bodies().front().outline;
  const double groups = outline.closed() ? static_cast<double>(outline.edges().size()) : 1;
  const double crowding = std::min(3.0, 0.9 + 0.1 * scene.source_count());
  return 4e-7 * square(unknowns) * (crowding + unknowns / (260 * square(groups)));
}

Solution solve_convex(const Scene& scene, const SolverOptions& options, const Progress& progress,
                      int max_unknowns) {
  const ConvexWall wall(scene);
  const std::vector<int>& degrees = options.degrees;
  if (degrees.empty()) {
    const double aim = convex_aim(scene, options.tolerance);
    ConvexSystem system(wall, convex_space(wall, aim), aim);
    return solve_adaptively(system, options.tolerance, aim, max_unknowns, progress);
  }
  ConvexSpace space = convex_space(wall, convex_aim(scene, SolverOptions().tolerance));
  std::erase_if(space.patches, [](const WavePatch& wave) { return wave.dormant; });
  std::sort(space.patches.begin(), space.patches.end(), is_listed_before);
  check_degrees(degrees, space.patches.size());
  for (std::size_t j = 0; j < space.patches.size(); ++j) {
    space.patches[j].patch.degree = degrees[j % degrees.size()];
  }
  check_unknowns(space.unknowns(), max_convex_unknowns, "degree", "use a lower degree");
  return at_degrees(
      ConvexSystem(wall, space, convex_aim(scene, aim_of_degrees(degrees))).solve(progress));
}

}  // namespace penumbra
