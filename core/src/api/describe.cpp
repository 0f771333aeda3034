#include "penumbra/solvers/describe.hpp"

#include <algorithm>

#include "api/stored.hpp"
#include "geometry/outline_facts.hpp"
#include "scene/input_checks.hpp"
#include "scene/scene_locator.hpp"

namespace penumbra {
namespace {

ObstacleDescription describe_body(const Body& body, const Frame& frame) {
  const Outline& outline = body.outline;
  const Bounds bounds = bounds_of(outline);
  ObstacleDescription facts;
  facts.closed = outline.closed();
  facts.reached = body.reached;
  facts.parent = body.parent;
  facts.perimeter = frame.scale * outline.perimeter();
  facts.lower = frame.user(bounds.low);
  facts.upper = frame.user(bounds.high);
  facts.anticlockwise = outline.orientation() > 0;
  facts.convex = is_convex(outline);
  for (const std::size_t vertex : outline.corners()) {
    const Place place =
        vertex < outline.edges().size() ? Place{vertex, 0} : place_on(vertex - 1, 1);
    facts.corners.push_back({outline.parameter(place), frame.user(outline.at(place).position),
                             outline.interior_angle(vertex) * (180 / pi)});
  }
  for (const Place& place : polyline_places(outline, 5e-4 * bounds.diagonal())) {
    facts.outline.push_back(frame.user(outline.at(place).position));
    facts.outline_t.push_back(outline.parameter(place));
  }
  return facts;
}

std::vector<ShadowBoundary> shadow_boundaries_of(const Scene& scene) {
  const Frame& frame = scene.frame();
  const Body& body = scene.bodies().front();
  std::vector<ShadowBoundary> boundaries;
  if (const SimpleScene* simple = scene.simple()) {
    for (const double t : simple->shadow_boundaries()) {
      boundaries.push_back({wrap(frame.parameter(t)), frame.user(simple->curve().at(t).position),
                            frame.scale * simple->fock_length(t)});
    }
  } else if (body.outline.closed() && !body.parent) {
    const auto ray = [&](Vec2 x) { return scene.given_sources().front().ray(x).direction; };
    for (const Place& place : grazing_places(body.outline, ray)) {
      const double curvature = curvature_at(body.outline, place);
      const double layer = std::min(body.outline.perimeter() / 4,
                                    std::cbrt(2 / (scene.k() * (square(curvature) + 1e-300))));
      boundaries.push_back({wrap(body.outline.parameter(place)),
                            frame.user(body.outline.at(place).position), frame.scale * layer});
    }
  }
  std::sort(boundaries.begin(), boundaries.end(),
            [](const ShadowBoundary& a, const ShadowBoundary& b) { return a.t < b.t; });
  return boundaries;
}

}  // namespace

ProblemDescription describe(const Problem& problem) {
  const Scene scene(problem);
  ProblemDescription facts;
  Bounds bounds;
  for (const Body& body : scene.bodies()) {
    facts.obstacles.push_back(describe_body(body, scene.frame()));
    bounds.include(Bounds{facts.obstacles.back().lower, facts.obstacles.back().upper});
  }
  facts.perimeter = two_pi * scene.frame().scale;
  facts.wavelengths = scene.k();
  facts.lower = bounds.low;
  facts.upper = bounds.high;
  facts.anticlockwise = facts.obstacles.front().anticlockwise;
  facts.convex = facts.obstacles.size() == 1 && facts.obstacles.front().convex;
  facts.shadow_boundaries = shadow_boundaries_of(scene);
  facts.k = wavenumber(problem);
  facts.simple = scene.simple() != nullptr;
  facts.warnings = scene.warnings();
  return facts;
}

std::vector<int> locate(const Problem& problem, std::span<const Vec2> points) {
  check_evaluation_count("x", points.size());
  const Scene scene(problem);
  std::vector<Vec2> normalised(points.size());
  for (std::size_t j = 0; j < points.size(); ++j) {
    if (!is_usable(points[j])) check_point(Key::element("x", j), points[j]);
    normalised[j] = scene.frame().normalised(points[j]);
  }
  std::vector<int> obstacles;
  obstacles.reserve(points.size());
  for (const auto& found : SceneLocator(scene, SceneLocator::Bodies::all).locate(normalised, 0)) {
    const int free = found.medium == SceneLocator::nowhere ? under_ground : in_no_obstacle;
    obstacles.push_back(found.body ? static_cast<int>(*found.body) : free);
  }
  return obstacles;
}

}  // namespace penumbra
