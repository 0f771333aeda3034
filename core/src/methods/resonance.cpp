#include "methods/resonance.hpp"

#include "geometry/outline_facts.hpp"
#include "geometry/star_centre.hpp"
#include "penumbra/error.hpp"

namespace penumbra {

bool may_resonate(const SimpleScene& scene) { return !star_centre(scene.curve()); }

bool may_resonate(const Scene& scene) {
  if (scene.simple() != nullptr) return may_resonate(*scene.simple());
  const Body& body = scene.bodies().front();
  return scene.bodies().size() > 1 || scene.ground() || body.inside ||
         body.wall.admittance.real() < 0 || !is_convex(body.outline);
}

std::string resonance_cause(double amplification) {
  return "The scene is at or beside a sharp resonance, which magnifies every fault at least " +
         to_text(amplification, 1) +
         " times. Move k slightly, add the loss that a real one has, or ask for a larger "
         "tolerance.";
}

}  // namespace penumbra
