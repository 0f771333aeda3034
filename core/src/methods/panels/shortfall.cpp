#include "methods/panels/shortfall.hpp"

#include <algorithm>

#include "methods/resonance.hpp"
#include "scene/layout.hpp"
#include "scene/scene_locator.hpp"

namespace penumbra {
namespace {

/// These only choose the words of a warning.
constexpr struct {
  /// Up to this error the rounding of the integrals can explain a stall. Empirical.
  double integral_rounding = 1e-9;
  /// In the normalised frame: walls that are this near make a narrow gap.
  double narrow_gap = 1e-3;
  /// An interior or exterior angle below this is a cusp.
  double cusp_opening = 0.02;
} evidence;

/// Where the tails are largest, and what the geometry has there.
std::string worst_place(const Scene& scene, const MeshSolution& answer) {
  const auto worst = std::max_element(answer.tails.begin(), answer.tails.end(),
                                      [](auto a, auto b) { return a.error < b.error; });
  const Patch& patch = answer.mesh[worst - answer.tails.begin()];
  const Outline& outline = scene.bodies()[patch.obstacle].outline;
  const Place place = edge_place(patch, 0);
  const Vec2 at = outline.at(place).position;
  if (outline.corner_distance(place) < evidence.narrow_gap * outline.edges()[patch.edge].length()) {
    const Edge& edge = outline.edges()[patch.edge];
    const double angle = outline.interior_angle(patch.edge + (counts_back(patch) ? 1 : 0));
    const std::string kind = !outline.closed()                                   ? "tip or bend"
                             : pi - std::abs(pi - angle) < evidence.cusp_opening ? "cusp"
                                                                                 : "corner";
    return "at the " + kind + " at " +
           place_text(scene.frame(), counts_back(patch) ? edge.end() : edge.start());
  }
  std::string near = "near " + place_text(scene.frame(), at);
  const SceneLocator locator(scene);
  for (double step = scene.touch(); step < evidence.narrow_gap; step *= 1.5) {
    for (const double side : {-step, step}) {
      const Vec2 beside = at + side * outline.outward(place);
      const bool on_ground = scene.ground() && beside.y < scene.ground()->y;
      if (!on_ground && std::abs(locator.nearest(beside).distance) > step / 2) continue;
      return near + ", where walls are only about " + to_text(step * scene.frame().scale, 1) +
             " apart";
    }
  }
  return near;
}

}  // namespace

std::string cause_of(const Shortfall& shortfall, const Scene& scene, const MeshSolution& answer) {
  if (shortfall.trapped_steps > 0) {
    return "The scene traps the wave, and the iteration stopped at its limit of " +
           std::to_string(shortfall.trapped_steps) + " steps.";
  }
  const bool rounds =
      shortfall.error < std::max(3 * shortfall.rounding * shortfall.shadow_depth,
                                 evidence.integral_rounding * shortfall.amplification);
  if (shortfall.error < 3 * shortfall.cores || (rounds && shortfall.cores > 0))
    return "The field at the metal's corners is known only to about that.";
  if (shortfall.amplification > resonance.least_named &&
      (rounds || shortfall.detuning > resonance.most_detuning)) {
    return resonance_cause(shortfall.amplification);
  }
  if (shortfall.at_limit) return "Further refinement would need too many unknowns.";
  if (rounds) return "Rounding allows little less for this scene.";
  return "Refinement no longer lowers it. The answer is least smooth " +
         worst_place(scene, answer) + ".";
}

}  // namespace penumbra
