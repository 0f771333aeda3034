#include "methods/panels/wall_noise.hpp"

#include <algorithm>

#include "fields/boundary_norm.hpp"
#include "math/long_vectors.hpp"

namespace penumbra {
namespace {

/// Three nodes for each half wave reach 1.4 times the wavenumber that a full panel is laid out for.
int noise_terms(const Patch& patch) { return std::max(1, (patch.degree + 2) / (3 * patch.power)); }

}  // namespace

WallNoise::WallNoise(const Scene& scene, Space mesh) : mesh_(std::move(mesh)) {
  for (const Patch& patch : mesh_)
    terms_ += (scene.bodies()[patch.obstacle].inside ? 2 : 1) * noise_terms(patch);
}

std::vector<Complex> WallNoise::on(const Discretisation& space) const {
  const Scene& scene = space.scene();
  const double rate = current_scale(scene);
  std::vector<Complex> data(space.unknowns());
  std::size_t own = 0;
  for (std::size_t panel = 0; panel < space.panels(); ++panel) {
    const WallEquation& wall = space.wall(panel);
    const PanelRule& rule = space.rule(panel);
    for (std::size_t node = 0; node < rule.size(); ++node) {
      const Place place = space.place(panel, node);
      own = patch_at(mesh_, own, rule.patch().obstacle, place);
      Patch patch = mesh_[own];
      const int terms = noise_terms(patch);
      patch.power = 1;
      const double angle = pi / 2 * (1 + edge_variable(patch, place));
      const double span = (patch.end - patch.begin) *
                          scene.bodies()[patch.obstacle].outline.edges()[patch.edge].length();
      for (std::size_t row = 0; row < wall.unknowns.size(); ++row) {
        Complex& entry = data[space.first_unknown(panel) + row * rule.size() + node];
        for (int j = 1; j <= terms; ++j) {
          // A value that varies faster than the wave has the larger flux, so it gets less.
          const double value = std::min(1.0, rate * span / (pi * j));
          double size = 0;
          for (const WallSide& side : wall.sides)
            size += value * std::abs(side.tests[row].value) + rate * std::abs(side.tests[row].flux);
          entry += size * std::sin(j * angle) / std::sqrt(8 * span) *
                   scattered_phase((2 * own + row) * 16 + j);
        }
      }
    }
  }
  return data;
}

}  // namespace penumbra
