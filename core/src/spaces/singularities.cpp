#include "spaces/singularities.hpp"

namespace penumbra {
namespace {

/// The strengths, and what counts as small or sharp, are rough. They shape only the first mesh, so
/// an error costs unknowns or a pass of refinement.
std::vector<Singularity> singular_points(const Scene& scene) {
  std::vector<Singularity> points;
  for (const Emitter& source : scene.sources()) {
    if (source.at) points.push_back({*source.at, 3 * std::abs(source.amplitude)});
  }
  int obstacle = -1;
  for (const Body& body : scene.bodies()) {
    ++obstacle;
    if (!body.reached) continue;
    const std::vector<Edge>& edges = body.outline.edges();
    if (body.outline.is_periodic() && scene.k() * body.outline.perimeter() < 20) {
      points.push_back({0.5 * (edges[0].start() + edges[0].at(0.5).position), 1, 0, obstacle});
    }
    for (const std::size_t vertex : body.outline.corners()) {
      const double turn = std::abs(pi - body.outline.interior_angle(vertex));
      if (turn < 0.3) continue;
      const Vec2 at = vertex < edges.size() ? edges[vertex].start() : edges.back().end();
      for (const Image& image : scene.media().front().images)
        points.push_back({image.of_point(at), 0.1, pi / (pi + turn)});
    }
  }
  return points;
}

std::vector<Bounds> point_boxes(const std::vector<Singularity>& points) {
  std::vector<Bounds> boxes;
  boxes.reserve(points.size());
  for (const Singularity& point : points) boxes.push_back({point.at, point.at});
  return boxes;
}

}  // namespace

Singularities::Singularities(const Scene& scene)
    : points_(singular_points(scene)), tree_(point_boxes(points_)) {}

std::vector<Singularity> Singularities::near(const Panel& panel) const {
  Bounds around;
  around.include(panel.centre(), 2 * panel.length());
  std::vector<Singularity> found;
  tree_.for_each_overlap(around, [&](std::size_t j) {
    if (points_[j].owner != panel.patch().obstacle) found.push_back(points_[j]);
  });
  return found;
}

}  // namespace penumbra
