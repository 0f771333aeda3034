#include "geometry/outline_facts.hpp"

#include "geometry/stretch.hpp"
#include "math/roots.hpp"

namespace penumbra {
namespace {

void add_chord_ends(const Stretch& stretch, std::size_t edge, double distance,
                    std::vector<Place>& places) {
  if (stretch.slack <= distance) return places.push_back(place_on(edge, stretch.to.s));
  for (const Stretch& half : stretch.halves()) add_chord_ends(half, edge, distance, places);
}

/// Enough equal steps of s to show every change of an edge's curvature.
int curvature_samples(const Edge& edge) { return edge.is_straight() ? 0 : 32 * edge.complexity(); }

}  // namespace

Bounds bounds_of(const Outline& outline) {
  Bounds bounds;
  for (const Edge& edge : outline.edges()) {
    bounds.include(edge.start());
    for (const Stretch& stretch : stretches_of(edge)) {
      bounds.include(stretch.to.position);
      for (const Vec2 axis : {Vec2{1, 0}, Vec2{0, 1}}) {
        for (const double s : turning_points(stretch, axis)) bounds.include(edge.at(s).position);
      }
    }
  }
  return bounds;
}

double curvature_at(const Outline& outline, Place place) {
  const Edge& edge = outline.edges()[place.edge];
  CurvePoint point = edge.at(place.s);
  if (point.speed() < 1e-9 * edge.length()) point = edge.at(std::copysign(1e-6, place.s));
  return edge.is_straight() ? 0 : outline.orientation() * point.curvature();
}

bool is_convex(const Outline& outline) {
  const std::vector<Edge>& edges = outline.edges();
  if (!outline.closed()) return edges.size() == 1 && edges.front().is_straight();
  for (std::size_t j = 0; j < edges.size(); ++j) {
    if (outline.interior_angle(j) > pi) return false;
    const int samples = curvature_samples(edges[j]);
    for (int i = 0; i < samples; ++i) {
      const double curvature = curvature_at(outline, place_on(j, static_cast<double>(i) / samples));
      if (curvature * outline.perimeter() < -1e-9 * two_pi) return false;
    }
  }
  return true;
}

std::vector<Place> polyline_places(const Outline& outline, double distance) {
  std::vector<Place> places(1);
  for (std::size_t j = 0; j < outline.edges().size(); ++j) {
    for (const Stretch& stretch : stretches_of(outline.edges()[j])) {
      add_chord_ends(stretch, j, distance, places);
    }
  }
  return places;
}

std::vector<Place> grazing_places(const Outline& outline, const std::function<Vec2(Vec2)>& ray) {
  std::vector<Place> places;
  const std::size_t count = outline.edges().size();
  // The last value that was clearly not 0. A second lap over the first edge closes the outline.
  double last = 0;
  for (std::size_t lap = 0; lap <= count; ++lap) {
    const std::size_t j = lap % count;
    const Edge& edge = outline.edges()[j];
    if (outline.interior_angle(j) != pi) last = 0;
    const auto facing = [&](double s) {
      const CurvePoint point = edge.at(s);
      return cross(unit(ray(point.position)), unit(point.velocity));
    };
    const int samples = curvature_samples(edge);
    double from = 0;
    for (int i = 0; i <= samples; ++i) {
      const double s = i > 0 ? static_cast<double>(i) / samples : 0;
      const double value = facing(s);
      if (std::abs(value) < 1e-9) continue;
      if (value * last < 0) places.push_back(place_on(j, s > 0 ? find_root(facing, from, s) : 0));
      if (lap == count) return places;
      last = value;
      from = s;
    }
  }
  return places;
}

}  // namespace penumbra
