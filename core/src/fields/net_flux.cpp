#include "fields/net_flux.hpp"

#include <algorithm>

#include "fields/boundary_values.hpp"
#include "fields/wall_rule.hpp"
#include "math/hankel.hpp"

namespace penumbra {
namespace {

/// Penetrable, outermost, short beside the waves, and with only its own wall round its medium.
std::vector<bool> tiny_bodies(const Scene& scene) {
  std::vector<bool> tiny;
  for (const Body& body : scene.bodies()) {
    const Medium* inside = body.inside && !body.parent ? &scene.media()[*body.inside] : nullptr;
    tiny.push_back(inside != nullptr && inside->images.size() == 1 &&
                   std::max(scene.k(), std::abs(inside->k)) * body.outline.perimeter() < 0.5);
  }
  for (const Body& body : scene.bodies()) {
    if (body.parent) tiny[*body.parent] = false;
  }
  return tiny;
}

/// n! (2/z)ⁿ J_n(z) from z², for |z| < 0.3.
Complex reduced_bessel(int n, Complex z_squared) {
  Complex sum = 1;
  for (int j = 6; j > 0; --j) sum = 1.0 - z_squared / (4.0 * j * (j + n)) * sum;
  return sum;
}

}  // namespace

// With w = J₀(k|y − c|) inside, ∮ (u ∂w/∂ν ÷ density − ηw) ds is 0. A point source of minus its
// computed value at c leaves η only the weight e^{−ik x̂·y} − w e^{−ik x̂·c}, which is small.
void correct_net_flux(const Scene& scene, const Current& current, std::span<const Vec2> directions,
                      std::span<Complex> pattern) {
  const std::vector<bool> tiny = tiny_bodies(scene);
  if (std::find(tiny.begin(), tiny.end(), true) == tiny.end()) return;
  const WallRule rule = wall_rule(scene, std::array{&current});
  const std::vector<Complex> field = boundary_values(scene, current, Trace::field, rule.places);
  const std::vector<Complex> flux = boundary_values(scene, current, Trace::current, rule.places);
  const auto centre = [&](std::size_t body) {
    return scene.bodies()[body].outline.edges()[0].start();
  };
  std::vector<Complex> excess(tiny.size());
  for (std::size_t i = 0; i < field.size(); ++i) {
    const WallPlace& at = rule.places[i];
    const Body& body = scene.bodies()[at.body];
    if (!tiny[at.body] || !body.inside) continue;
    const Medium& inside = scene.media()[*body.inside];
    const Vec2 way = body.outline.at(at.place).position - centre(at.body);
    const Complex k_squared = inside.k * inside.k;
    const Complex slope = -k_squared / 2.0 * dot(way, body.outline.outward(at.place)) *
                          reduced_bessel(1, k_squared * dot(way, way));
    excess[at.body] += rule.weights[i] * (field[i] * slope / inside.density -
                                          flux[i] * reduced_bessel(0, k_squared * dot(way, way)));
  }

  const double k = scene.k();
  for (std::size_t body = 0; body < tiny.size(); ++body) {
    const Complex strength = -excess[body] * cis(pi / 4) / std::sqrt(8 * pi * k);
    for (std::size_t j = 0; tiny[body] && j < directions.size(); ++j) {
      for (const Image& image : scene.media().front().images)
        pattern[j] +=
            image.sign() * strength * cis(-k * dot(directions[j], image.of_point(centre(body))));
    }
  }
}

}  // namespace penumbra
