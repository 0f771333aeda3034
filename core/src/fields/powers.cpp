#include "fields/powers.hpp"

#include <algorithm>

#include "fields/boundary_values.hpp"
#include "fields/circle_series.hpp"
#include "fields/layer_field.hpp"
#include "fields/net_flux.hpp"
#include "fields/nodal_current.hpp"
#include "fields/radiation.hpp"
#include "fields/wall_rule.hpp"
#include "fields/wave_field.hpp"
#include "fields/wave_powers.hpp"
#include "math/hankel.hpp"
#include "spaces/corner_grading.hpp"
#include "spaces/edge_phase.hpp"

namespace penumbra {
namespace {

/// Past this many directions, the optical theorem takes over from integrating the pattern.
constexpr double most_pattern_samples = 2e5;

std::vector<Complex> simple_far_pattern(const SimpleScene& scene, const Current& current,
                                        std::span<const Vec2> directions,
                                        const Progress& progress) {
  const auto* nodal = std::get_if<NodalCurrent>(&current);
  Radiation radiation(scene, nodal ? to_expansion(scene, *nodal) : std::get<Expansion>(current),
                      1e-13);
  std::vector<Complex> values(directions.size());
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (j % 256 == 0) {
      report(progress, "far field", static_cast<double>(j) / static_cast<double>(values.size()));
    }
    values[j] = radiation.far(directions[j]);
  }
  return values;
}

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
    const Complex ahead = far_pattern(scene, current, {&scene.sources()[0].direction, 1}).front();
    return -std::sqrt(8 * pi / scene.k()) * (cis(pi / 4) * ahead).real();
  }
  return over_outer_walls(scene, current, [&](const WallPlace& at, Complex field, Complex flux) {
    const Outline& outline = scene.bodies()[at.body].outline;
    const Vec2 normal = outline.outward(at.place);
    const FieldJet incident = sources.at(outline.at(at.place).position);
    const Complex slope = incident.dx * normal.x + incident.dy * normal.y;
    return (field * std::conj(slope) - flux * std::conj(incident.value)).imag() / scene.k();
  });
}

/// Null unless the current lies on `edge` patches with phases.
const Expansion* with_phases(const Current& current) {
  const Expansion* expansion = on_edges(current);
  return expansion != nullptr && carries_phases(expansion->space) ? expansion : nullptr;
}

bool is_lossy(const Scene& scene) {
  const auto absorbs = [](const Body& body) { return body.wall.admittance.imag() != 0; };
  const auto damps = [](const Medium& medium) {
    return (medium.k * medium.k).imag() != 0 || medium.density.imag() != 0;
  };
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

double pattern_power(const Scene& scene, const Current& current) {
  const double samples = pattern_samples(scene);
  // Over a ground |u∞|² is even in the angle, so the midpoint rule on the upper half is as exact.
  std::vector<Vec2> directions;
  directions.reserve(static_cast<std::size_t>(samples));
  for (int j = 0; j < samples; ++j)
    directions.push_back(unit_vector_deg(360 * (j + 0.5) / samples));
  double sum = 0;
  for (const Complex value : far_pattern(scene, current, directions)) sum += std::norm(value);
  return two_pi / samples * sum;
}

}  // namespace

std::vector<Complex> far_pattern(const Scene& scene, const Current& current,
                                 std::span<const Vec2> directions, const Progress& progress) {
  if (is_series(current)) return circle_far_field(scene, directions, progress);
  const Expansion* expansion = on_edges(current);
  if (expansion == nullptr)
    return simple_far_pattern(*scene.simple(), current, directions, progress);
  if (carries_phases(expansion->space))
    return WaveField(scene, *expansion, 1e-13).far(directions, progress);
  std::vector<Complex> values = LayerField(scene, *expansion, 0, 1e-13).far(directions, progress);
  correct_net_flux(scene, current, directions, values);
  for (std::size_t j = 0; scene.ground() && j < values.size(); ++j) {
    if (directions[j].y < -1e-15) values[j] = 0;
  }
  return values;
}

std::vector<Complex> user_far_field(const Scene& scene, const Current& current,
                                    std::span<const double> angles_deg, const Progress& progress) {
  std::vector<Vec2> directions;
  directions.reserve(angles_deg.size());
  for (const double angle : angles_deg) directions.push_back(unit_vector_deg(angle));
  std::vector<Complex> values = far_pattern(scene, current, directions, progress);
  const Frame& frame = scene.frame();
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] *= std::sqrt(frame.scale) * scene.amplitude() *
                 std::conj(frame.wave_at_centre(scene.user_k(), angles_deg[j]));
  }
  return values;
}

double scattered_power(const Scene& scene, const Current& current) {
  if (is_series(current)) return circle_powers(scene).scattered;
  if (const Expansion* waves = with_phases(current))
    return wave_extinction(scene, *waves) - absorbed_power(scene, current);
  if (on_edges(current) == nullptr || pattern_samples(scene) > most_pattern_samples) {
    return extinguished_power(scene, current) - absorbed_power(scene, current);
  }
  return pattern_power(scene, current);
}

double absorbed_power(const Scene& scene, const Current& current) {
  if (!is_lossy(scene)) return 0;
  if (is_series(current)) return circle_powers(scene).absorbed;
  if (const Expansion* waves = with_phases(current)) {
    return -scene.bodies().front().wall.admittance.imag() / scene.k() *
           squared_field_norm(scene, *waves);
  }
  if (has_cores(scene, current))
    return extinguished_power(scene, current) - pattern_power(scene, current);
  return over_outer_walls(scene, current, [&](const WallPlace&, Complex field, Complex flux) {
    return -(std::conj(field) * flux).imag() / scene.k();
  });
}

}  // namespace penumbra
