#include "scene/difference.hpp"

#include <algorithm>

namespace penumbra {
namespace {

bool alike(Complex a, Complex b) { return std::abs(a - b) <= 1e-14 * std::max(std::abs(a), 1e-30); }
/// In the normalised frame.
bool alike(Vec2 a, Vec2 b) { return length(a - b) <= 1e-14 * (1 + length(a)); }

template <class Item, class Same>
bool all_alike(const std::vector<Item>& a, const std::vector<Item>& b, Same same) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), same);
}

bool same_outline(const Body& a, const Body& b) {
  return all_alike(a.outline.edges(), b.outline.edges(), [](const Edge& e, const Edge& f) {
    const auto same_at = [&](double s) { return alike(e.at(s).position, f.at(s).position); };
    return same_at(0) && same_at(0.1372) && same_at(0.4581) && same_at(0.7913);
  });
}

bool same_wall(const Body& a, const Body& b) {
  return a.wall.field_unknown == b.wall.field_unknown &&
         a.wall.current_unknown == b.wall.current_unknown &&
         alike(a.wall.admittance, b.wall.admittance);
}

}  // namespace

const char* difference_between(const Scene& a, const Scene& b) {
  const auto centre = [](const Scene& scene) {
    return (1 / scene.frame().scale) * scene.frame().centre;
  };
  if (!alike(a.frame().scale, b.frame().scale) || !alike(centre(a), centre(b)) ||
      !all_alike(a.bodies(), b.bodies(), same_outline)) {
    return "shape";
  }
  if (!alike(a.k(), b.k())) return "k";
  const auto same_medium = [](const Medium& m, const Medium& n) {
    return alike(m.k, n.k) && alike(m.density, n.density);
  };
  if (!all_alike(a.bodies(), b.bodies(), same_wall) ||
      !all_alike(a.media(), b.media(), same_medium))
    return "material";
  const auto ground = [](const Scene& scene) {
    return scene.ground() ? Vec2{scene.ground()->sign, scene.ground()->y} : Vec2{};
  };
  if (!alike(ground(a), ground(b))) return "ground";
  const auto same_source = [](const Emitter& p, const Emitter& q) {
    return p.wave == q.wave && alike(p.at.value_or(Vec2{}), q.at.value_or(Vec2{})) &&
           alike(p.direction, q.direction) && alike(p.amplitude, q.amplitude);
  };
  if (all_alike(a.sources(), b.sources(), same_source) && alike(a.amplitude(), b.amplitude()))
    return nullptr;
  return a.source_count() == 1 && !a.sources()[0].at ? "incidenceDeg" : "source";
}

}  // namespace penumbra
