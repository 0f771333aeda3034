#include "methods/creeping/convex.hpp"

#include <algorithm>

#include "geometry/outline_facts.hpp"
#include "methods/creeping/adaptive.hpp"
#include "methods/creeping/convex_system.hpp"

namespace penumbra {
namespace {

/// An edge takes at least about this many unknowns, and so does each source.
constexpr std::size_t least_unknowns_each = 8;

/// Whether the wall guides a wave of the wavenumber k√(1 − 1/Z²) that parts from the phase of the
/// running waves long before it dies. No residual would show that the space lacks it.
bool guides_surface_wave(const Scene& scene) {
  const double k = scene.k();
  const Complex admittance = scene.bodies().front().wall.admittance;
  const Complex bound = std::sqrt(k * k + admittance * admittance);
  return admittance.real() < 0 && bound.real() - k > 0.3 + 2.5 * std::abs(bound.imag());
}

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
      least_unknowns_each * (scene.bodies().front().outline.edges().size() + source_count(scene));
  if (least > max_convex_unknowns) return static_cast<int>(least);
  return convex_space(ConvexWall(scene), convex_aim(scene, tolerance)).unknowns();
}

Solution solve_convex(const Scene& scene, const Problem& problem, const Progress& progress,
                      int max_unknowns) {
  const ConvexWall wall(scene);
  const std::vector<int>& degrees = problem.degrees;
  if (degrees.empty()) {
    const double aim = convex_aim(scene, problem.tolerance);
    ConvexSystem system(wall, convex_space(wall, aim), aim);
    return solve_adaptively(system, problem, aim, max_unknowns, progress);
  }
  ConvexSpace space = convex_space(wall, convex_aim(scene, Problem().tolerance));
  std::erase_if(space.patches, [](const WavePatch& wave) { return wave.dormant; });
  std::sort(space.patches.begin(), space.patches.end(), is_listed_before);
  check_degrees(degrees, space.patches.size());
  for (std::size_t j = 0; j < space.patches.size(); ++j) {
    space.patches[j].patch.degree = degrees[j % degrees.size()];
  }
  check_unknowns(space.unknowns(), max_convex_unknowns, "degree", "use a lower degree");
  return at_degrees(ConvexSystem(wall, space, convex_aim(scene, aim_of_degrees(degrees)))
                        .solve(problem, progress));
}

}  // namespace penumbra
