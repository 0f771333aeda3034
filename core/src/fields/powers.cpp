#include "fields/powers.hpp"

#include <algorithm>

#include "fields/boundary_values.hpp"
#include "fields/circle_series.hpp"
#include "fields/contrast_power.hpp"
#include "fields/dissipation.hpp"
#include "fields/radiator.hpp"
#include "fields/scene_field.hpp"
#include "fields/wall_rule.hpp"
#include "fields/wave_powers.hpp"
#include "math/hankel.hpp"
#include "spaces/corner_grading.hpp"
#include "spaces/edge_phase.hpp"

namespace penumbra {
namespace {

/// Past this many directions, the optical theorem takes over from integrating the pattern.
constexpr double most_pattern_samples = 2e5;
/// The same where the fast sum does not serve, and each direction has its own integrals.
constexpr double most_slow_samples = 2000;
/// A power's error over what the estimated error would do if spread evenly on the walls. Empirical:
/// more warns of powers that are sound, and less passes wrong ones.
constexpr double unevenness = 2;
/// A quick sum may magnify the walls' error this many times before a slower one is tried.
constexpr double most_cancellation = 20;

/// How many equal steps integrate |u∞|² exactly.
double pattern_samples(const Scene& scene) {
  double radius = 0;
  for (const Body& body : scene.bodies()) {
    for (const Edge& edge : body.outline.edges()) {
      radius = std::max(radius, length(edge.start()) + edge.length());
    }
  }
  const double radians =
      scene.k() * (radius + (scene.ground() ? 2 * std::abs(scene.ground()->y) : 0));
  return 2 * std::ceil(radians + 6 * std::cbrt(radians) + 8);
}

/// Σ weight × term(place, u, η) over the walls that the outermost medium sees.
template <class Term>
double over_outer_walls(const Scene& scene, const Current& current, Term term) {
  const std::array<const Current*, 1> currents{&current};
  const WallRule rule = wall_rule(scene, currents);
  const std::vector<Complex> field = boundary_values(scene, current, Trace::field, rule.places);
  const std::vector<Complex> flux = boundary_values(scene, current, Trace::current, rule.places);
  double sum = 0;
  for (std::size_t i = 0; i < field.size(); ++i) {
    if (scene.bodies()[rule.places[i].body].outside == 0)
      sum += rule.weights[i] * term(rule.places[i], field[i], flux[i]);
  }
  return sum;
}

/// What the obstacles take from the sources: −Im ∮ (η conj(u^inc) − u conj(∂u^inc/∂ν)) ds / k. For
/// one plane wave that is the pattern straight ahead, which is the optical theorem.
double extinguished_power(const Scene& scene, const Current& current) {
  const Illumination& sources = scene.illumination();
  if (!scene.ground() && scene.source_count() == 1 && !scene.sources()[0].at) {
    const Complex ahead = Radiator(scene, current).far({&scene.sources()[0].direction, 1}).front();
    return -std::sqrt(8 * pi / scene.k()) * (cis(pi / 4) * ahead).real();
  }
  return over_outer_walls(scene, current, [&](const WallPlace& at, Complex field, Complex flux) {
    const Outline& outline = scene.bodies()[at.body].outline;
    const Vec2 normal = outline.outward(at.place);
    const FieldJet incident = sources.at(outline.at(at.place).position);
    const Complex slope = incident.slope(normal);
    return (field * std::conj(slope) - flux * std::conj(incident.value)).imag() / scene.k();
  });
}

/// Null unless the current lies on `edge` patches with phases.
const Expansion* with_phases(const Current& current) {
  const Expansion* expansion = on_edges(current);
  return expansion != nullptr && carries_phases(expansion->space) ? expansion : nullptr;
}

bool has_loss(const Scene& scene) {
  const auto absorbs = [](const Body& body) { return body.wall.admittance.imag() != 0; };
  const auto damps = [](const Medium& medium) { return is_lossy(medium); };
  return std::any_of(scene.bodies().begin(), scene.bodies().end(), absorbs) ||
         std::any_of(scene.media().begin(), scene.media().end(), damps);
}

/// What the core of a metal's corner absorbs is not in the flux of its panels.
bool has_cores(const Scene& scene, const Current& current) {
  const Expansion* expansion = on_edges(current);
  return expansion != nullptr &&
         std::any_of(expansion->space.begin(), expansion->space.end(),
                     [&](const Patch& patch) { return core_exponent(scene, patch).has_value(); });
}

/// Over a ground |u∞|² is even in the angle, so the midpoint rule on the upper half is as exact.
std::vector<Vec2> pattern_directions(const Scene& scene) {
  const double samples = pattern_samples(scene);
  std::vector<Vec2> directions;
  directions.reserve(static_cast<std::size_t>(samples));
  for (int j = 0; j < samples; ++j)
    directions.push_back(unit_vector_deg(360 * (j + 0.5) / samples));
  return directions;
}

Power pattern_power(const Scene& scene, const Current& current, const WallSizes& noise) {
  const std::vector<Vec2> directions = pattern_directions(scene);
  double sum = 0;
  for (const Complex value : Radiator(scene, current).far(directions)) sum += std::norm(value);
  sum *= two_pi / static_cast<double>(directions.size());
  // Of the norm of u∞. Below a wavelength the errors radiate as a monopole and a dipole.
  const double k = scene.k();
  const double spread =
      std::sqrt(two_pi / std::max(k, 1.0) / k) * (noise.current + k * noise.field);
  return {sum, squared(std::sqrt(sum), spread).error};
}

}  // namespace

Powers powers_of(const Scene& scene, const Solution& solution) {
  const Current& current = solution.current;
  const double estimate = unevenness * std::abs(solution.error_estimate.global);
  if (is_series(current)) {
    const CirclePowers sums = circle_powers(scene);
    return {{sums.scattered, 2 * estimate * sums.scattered + sums.cancellation},
            {sums.absorbed, 2 * estimate * std::abs(sums.absorbed)}};
  }
  const double relative = estimate + far_precision;
  const WallSizes sizes = wall_sizes(scene, current);
  const WallSizes noise{relative * sizes.field, relative * sizes.current};
  const Expansion* waves = with_phases(current);
  const auto extinguished = [&] {
    return Power{
        waves != nullptr ? wave_extinction(scene, *waves) : extinguished_power(scene, current),
        (scene.ground() ? 2 : 1) * two_pi * (noise.field + noise.current / scene.k())};
  };
  if (has_cores(scene, current)) {
    const Power scattered = pattern_power(scene, current, noise);
    return {scattered, has_loss(scene) ? extinguished() - scattered : Power{}};
  }

  Power absorbed;
  if (has_loss(scene) && waves != nullptr) {
    absorbed = -scene.bodies().front().wall.admittance.imag() / scene.k() *
               squared_field_norm(scene, *waves) * Power{1, 2 * relative};
  } else if (has_loss(scene)) {
    absorbed = dissipated_power(scene, current, noise);
  }
  // What little a faint body scatters is a difference in the quick sums, and more so in the optical
  // theorem than in the pattern.
  const double samples = pattern_samples(scene);
  const bool by_pattern =
      on_edges(current) != nullptr && waves == nullptr && samples <= most_pattern_samples;
  const Power quick = by_pattern ? pattern_power(scene, current, noise) : extinguished() - absorbed;
  const double enough = most_cancellation * std::max(relative, solution.problem.tolerance);
  if (quick.relative_error() <= enough || samples > most_slow_samples) return {quick, absorbed};
  return {
      better_of(quick, by_pattern ? contrast_power(scene, current, noise, pattern_directions(scene))
                                  : pattern_power(scene, current, noise)),
      absorbed};
}

}  // namespace penumbra
