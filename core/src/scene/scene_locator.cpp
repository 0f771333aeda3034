#include "scene/scene_locator.hpp"

namespace penumbra {

std::vector<SceneLocator::EdgeIndex> SceneLocator::walls_of(const Scene& scene, Bodies bodies) {
  std::vector<EdgeIndex> walls;
  for (std::size_t j = 0; j < scene.bodies().size(); ++j) {
    const Body& body = scene.bodies()[j];
    if (!body.reached && bodies == Bodies::reached) continue;
    for (std::size_t edge = 0; edge < body.buried.size(); ++edge) {
      if (!body.buried[edge]) walls.push_back({j, edge});
    }
  }
  return walls;
}

std::vector<const Edge*> SceneLocator::edges() const {
  std::vector<const Edge*> list;
  list.reserve(walls_.size());
  for (const EdgeIndex& wall : walls_) {
    list.push_back(&scene_.bodies()[wall.body].outline.edges()[wall.edge]);
  }
  return list;
}

SceneLocator::SceneLocator(const Scene& scene, Bodies bodies)
    : scene_(scene), walls_(walls_of(scene, bodies)), tree_(edges()) {}

SceneLocator::Foot SceneLocator::nearest(Vec2 x) const {
  const StretchTree::Nearest found = tree_.nearest(x);
  const EdgeIndex wall = walls_[found.edge];
  const Body& body = scene_.bodies()[wall.body];
  const Outline& outline = body.outline;
  const Place place = place_on(wall.edge, found.s);
  const CurvePoint point = outline.at(place);
  const Vec2 away = x - point.position;
  Vec2 outward = outline.orientation() * point.normal();
  double side = dot(away, outward) < 0 ? -1 : 1;

  const bool at_end = place.s < 0;
  const std::size_t count = outline.edges().size();
  const std::size_t vertex = wall.edge + (at_end ? 1 : 0);
  const double angle = outline.interior_angle(vertex);
  if (angle == pi) return {wall.body, place, side * found.distance, outward};
  const std::size_t neighbour = (wall.edge + (at_end ? 1 : count - 1)) % count;
  const bool joins = (outline.closed() || vertex % count != 0) && !body.buried[neighbour];
  const double from_vertex = length(outline.edges()[wall.edge].offset(place.s));
  // Off a sharp corner the two edges are equally near, and their normals may disagree. Such a
  // point is on the side where the angle is wide.
  const bool off_corner = from_vertex <= 1e-3 * found.distance &&
                          from_vertex < 1e-5 * outline.edges()[wall.edge].length();
  if (joins && off_corner && std::abs(angle - pi) > pi / 4) side = angle < pi ? 1 : -1;
  if (from_vertex < 1e-90 && found.distance > 1e-14 && std::isfinite(found.distance)) {
    outward = (side / found.distance) * away;
  } else if (from_vertex < 1e-90 && joins) {
    const double half_turn = (at_end ? 1 : -1) * outline.orientation() * (pi - angle) / 2;
    outward = mapped({std::cos(half_turn), std::sin(half_turn)}, outward);
  }
  return {wall.body, place, side * found.distance, outward};
}

std::optional<std::size_t> SceneLocator::holder(const Foot& foot) const {
  const Body& body = scene_.bodies()[foot.body];
  return foot.distance < 0 && body.outline.closed() ? foot.body : body.parent;
}

SceneLocator::Whereabouts SceneLocator::whereabouts(const Foot& foot, double close) const {
  Whereabouts found{.body = holder(foot)};
  if (found.body) {
    const std::optional<std::size_t> inside = scene_.bodies()[*found.body].inside;
    found.medium = inside ? static_cast<int>(*inside) : nowhere;
  }
  if (std::abs(foot.distance) <= close) found.wall = foot;
  return found;
}

void SceneLocator::locate(const PointBox& box, double close,
                          std::vector<Whereabouts>& found) const {
  if (box.targets().size() <= 3) {
    for (const Target& target : box.targets()) {
      found[target.index] = whereabouts(nearest(target.x), close);
    }
    return;
  }
  const Disc disc = box.disc();
  const Foot foot = nearest(disc.centre);
  if (std::abs(foot.distance) > disc.radius + close || disc.radius == 0) {
    const Whereabouts all = whereabouts(foot, close);
    for (const Target& target : box.targets()) found[target.index] = all;
    return;
  }
  for (const PointBox& half : box.halves()) locate(half, close, found);
}

std::vector<SceneLocator::Whereabouts> SceneLocator::locate(std::span<const Vec2> points,
                                                            double close) const {
  const std::optional<Mirror>& ground = scene_.ground();
  std::vector<Whereabouts> found(points.size());
  std::vector<Target> targets;
  for (std::size_t j = 0; j < points.size(); ++j) {
    if (ground && points[j].y < ground->y - 1e-4 * scene_.touch()) {
      found[j].medium = nowhere;
    } else if (tree_.bounds().squared_distance(points[j]) <= square(close)) {
      // What is under the ground by rounding alone is on it.
      targets.push_back(
          {{points[j].x, ground ? std::max(points[j].y, ground->y) : points[j].y}, j});
    }
  }
  if (!targets.empty()) locate(PointBox(targets), close, found);
  return found;
}

bool SceneLocator::is_blocked(Vec2 x, Vec2 direction, double reach) const {
  const Bounds& bounds = tree_.bounds();
  const double beyond = length(x - bounds.centre()) + bounds.diagonal();
  return tree_.meets(x, x + std::min(reach, beyond) * direction, 1e-4 * scene_.touch());
}

}  // namespace penumbra
