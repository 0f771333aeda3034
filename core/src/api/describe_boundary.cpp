#include "api/stored.hpp"
#include "geometry/outline_facts.hpp"
#include "math/hankel.hpp"
#include "penumbra/solvers/describe.hpp"
#include "penumbra/solvers/results.hpp"
#include "scene/optics.hpp"

namespace penumbra {

std::vector<BoundarySample> sample_boundary(const Problem& problem, std::span<const double> t,
                                            std::size_t obstacle) {
  const Scene scene(problem);
  const std::vector<WallPlace> places = checked_places(scene, obstacle, t, false);
  const Outline& outline = scene.bodies()[obstacle].outline;
  const Frame& frame = scene.frame();
  std::vector<BoundarySample> samples;
  samples.reserve(t.size());
  for (std::size_t j = 0; j < t.size(); ++j) {
    const Place& place = places[j].place;
    const CurvePoint point = outline.at(place);
    const Vec2 normal = outline.orientation() * point.normal();
    const double laps = std::round((t[j] - outline.parameter(place)) / two_pi);
    samples.push_back(
        {.position = frame.user(point.position),
         .normal = normal,
         .arc_length = frame.scale * (outline.arc_length(place) + laps * outline.perimeter()),
         .speed = frame.scale * outline.speed(place),
         .curvature = curvature_at(outline, place) / frame.scale,
         .shadow = outline.closed() && scene.illumination().faces_away(point.position, normal)});
  }
  return samples;
}

std::vector<Complex> physical_optics(const Problem& problem, std::span<const double> t,
                                     std::size_t obstacle, Trace trace) {
  const Scene scene(problem);
  const std::vector<WallPlace> places = checked_places(scene, obstacle, t, false);
  const PhysicalOptics optics(scene);
  std::vector<Complex> values(t.size());
  for (std::size_t j = 0; j < t.size(); ++j) {
    const PhysicalOptics::Values wall = optics.at(obstacle, places[j].place);
    const Complex value = trace == Trace::field ? wall.field : wall.current / scene.frame().scale;
    if (value != 0.0) values[j] = scene.amplitude() * value;
  }
  return values;
}

std::vector<Complex> slow_amplitude(const Solution& solution, std::span<const double> t,
                                    const Progress& progress, std::size_t obstacle, Trace trace) {
  std::vector<Complex> amplitude =
      (trace == Trace::field ? surface_field : surface_current)(solution, t, progress, obstacle);
  const Scene scene(solution.problem);
  const std::vector<WallPlace> places = checked_places(scene, obstacle, t, false);
  const Outline& outline = scene.bodies()[obstacle].outline;
  const Emitter& first = scene.given_sources().front();
  for (std::size_t j = 0; j < t.size(); ++j) {
    const double travelled = first.ray(outline.at(places[j].place).position).path;
    amplitude[j] *= std::conj(first.amplitude * cis(scene.k() * travelled));
  }
  return amplitude;
}

}  // namespace penumbra
