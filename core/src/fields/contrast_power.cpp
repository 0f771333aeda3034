#include "fields/contrast_power.hpp"

#include "fields/boundary_values.hpp"
#include "math/hankel.hpp"

namespace penumbra {
namespace {

/// Nodes times directions. It keeps the direct sum to about a second.
constexpr double most_pairs = 1e7;
/// Of a test wave, for each radian of its phase and one more.
constexpr double wave_rounding = 4e-16;

/// A solution v in one medium, and its derivative along the direction ÷ density.
struct TestWave {
  Complex value;
  Complex flux;
};

/// The one that agrees with e^{−ik x̂·y} in value and flux at the medium's centre. `at` and `centre`
/// are distances along x̂.
TestWave test_wave(double k, const Medium& medium, double at, double centre) {
  const Complex phase = medium.k * (at - centre);
  const Complex turn = cis(phase.real());
  const double growth = std::exp(phase.imag());
  const Complex forward = turn / growth;
  const Complex backward = std::conj(turn) * growth;
  const Complex cosine = (forward + backward) / 2.0;
  const Complex sine = (forward - backward) * Complex(0, -0.5);
  const Complex stiffness = medium.k / medium.density;
  const Complex start = cis(-k * centre);
  return {start * (cosine - Complex(0, k) / stiffness * sine),
          start * (Complex(0, -k) * cosine - stiffness * sine)};
}

}  // namespace

// u∞ is a multiple of ∮ (u ∂v/∂ν − ηv) ds with v = e^{−ik x̂·y}. Round any other medium that
// integral is 0 for a solution v of its own. Taking these away leaves each wall only the difference
// between the test waves of its two sides.
Power contrast_power(const Scene& scene, const Current& current, const WallSizes& noise,
                     std::span<const Vec2> directions) {
  const WallRule rule = wall_rule(scene, std::array{&current});
  if (static_cast<double>(rule.places.size()) * static_cast<double>(directions.size()) > most_pairs)
    return {0, INFINITY};
  const std::vector<Complex> field = boundary_values(scene, current, Trace::field, rule.places);
  const std::vector<Complex> flux = boundary_values(scene, current, Trace::current, rule.places);
  const std::vector<Disc> discs = medium_discs(scene, rule);
  const double k = scene.k();

  std::vector<Complex> pattern(directions.size());
  std::vector<double> errors(directions.size());
  const auto add_node = [&](std::size_t i, const Image& image) {
    const Body& body = scene.bodies()[rule.places[i].body];
    const Vec2 position = image.of_point(body.outline.at(rule.places[i].place).position);
    const Vec2 normal = image.of_direction(body.outline.outward(rule.places[i].place));
    const Complex lightness = 1.0 / scene.media()[body.outside].density;
    const double rounding = wave_rounding * (1 + k * length(position)) *
                            (k * std::abs(field[i]) + std::abs(lightness * flux[i]));
    const double flux_noise = std::abs(lightness) * noise.current;
    for (std::size_t j = 0; j < directions.size(); ++j) {
      const Vec2 direction = directions[j];
      if (scene.ground() && direction.y < 0) continue;
      const auto wave_in = [&](std::size_t m) {
        return test_wave(k, scene.media()[m], dot(direction, position),
                         dot(direction, image.of_point(discs[m].centre)));
      };
      const TestWave outer = wave_in(body.outside);
      const TestWave inner = body.inside ? wave_in(*body.inside) : TestWave{};
      const Complex value = outer.value - inner.value;
      const Complex slope = dot(direction, normal) * (outer.flux - inner.flux);
      pattern[j] +=
          image.sign() * rule.weights[i] * (field[i] * slope - lightness * flux[i] * value);
      errors[j] += rule.weights[i] * (noise.field * std::sqrt(std::norm(slope)) +
                                      flux_noise * std::sqrt(std::norm(value)) + rounding);
    }
  };
  for (std::size_t i = 0; i < field.size(); ++i) {
    for (const Image& image : scene.media()[0].images) add_node(i, image);
  }
  Power sum;
  for (std::size_t j = 0; j < pattern.size(); ++j)
    sum = sum + squared(std::abs(pattern[j]), errors[j]);
  return 1 / (4 * k * static_cast<double>(directions.size())) * sum;
}

}  // namespace penumbra
