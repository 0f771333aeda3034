#include "scene/layout.hpp"

#include <algorithm>

#include "geometry/plane.hpp"
#include "geometry/shape_edges.hpp"
#include "math/exact_phase.hpp"
#include "penumbra/limits.hpp"
#include "scene/grounding.hpp"

namespace penumbra {
namespace {

/// An obstacle's edges, and the similarity x ↦ origin + map·x that takes them to the user's frame.
struct Placed {
  std::shared_ptr<const ShapeEdges> shape;
  Vec2 origin;
  Vec2 map;
  /// The size of the coordinates that went into `origin`, which sets its rounding.
  double magnitude;
  /// As a `Frame` has them.
  Vec2 rest;
  double blur;
};

/// Turning and scaling as one complex factor. Quarter turns are exact.
Vec2 linear_map(const Obstacle& obstacle) {
  Vec2 turn = unit_vector_deg(obstacle.rotate_deg);
  if (std::fmod(obstacle.rotate_deg, 90) == 0) turn = {std::round(turn.x), std::round(turn.y)};
  return obstacle.scale * turn;
}

/// What rounding leaves out of the place of a shape's point, and how much more it may lose.
std::pair<Vec2, double> rounding_of(const Obstacle& obstacle, Vec2 point) {
  const Vec2 turned = mapped(linear_map(obstacle), point);
  const bool is_exact = obstacle.scale == 1 && std::fmod(obstacle.rotate_deg, 90) == 0;
  return {{exact_sum(obstacle.at.x, turned.x).rest, exact_sum(obstacle.at.y, turned.y).rest},
          is_exact ? 0 : 4e-16 * length(turned)};
}

Shape placed_series(const Obstacle& obstacle) {
  Shape shape = obstacle.shape;
  const Vec2 map = linear_map(obstacle);
  const auto turn = [&](std::vector<double>& x, std::vector<double>& y) {
    x.resize(std::max({x.size(), y.size(), std::size_t{1}}));
    y.resize(x.size());
    if (map == Vec2{1, 0}) return;
    for (std::size_t n = 0; n < x.size(); ++n) {
      const Vec2 term = mapped(map, {x[n], y[n]});
      x[n] = term.x;
      y[n] = term.y;
    }
  };
  turn(shape.x.cos, shape.y.cos);
  turn(shape.x.sin, shape.y.sin);
  shape.x.cos[0] += obstacle.at.x;
  shape.y.cos[0] += obstacle.at.y;
  return shape;
}

void check_counts(const Problem& problem) {
  const Key key{problem.obstacles.empty() ? "shape" : "obstacles"};
  if (!problem.obstacles.empty() && problem.shape != Shape{}) {
    key.refuse("and shape are both given; give one shape, or list them all in obstacles.");
  }
  key.check_count(problem.obstacles.size(), "entries", limits::max_obstacles, "; leave some out.");
  std::size_t corners = problem.shape.vertices.size();
  for (const Obstacle& obstacle : problem.obstacles) corners += obstacle.shape.vertices.size();
  key.check_count(corners, "corners in all", limits::max_corners, "; simplify the outlines.");
}

/// What `read` returns, with an error moved under the obstacle's key and to its place.
template <class Read>
auto under_key(const Key& key, const Read& read, Vec2 origin = {}, Vec2 map = {1, 0}) {
  try {
    return read();
  } catch (const Error& error) {
    throw error.within(key.text, origin, map);
  }
}

/// Sets the layout's `only_curve`.
std::vector<Placed> place_obstacles(const Problem& problem, Layout& layout) {
  std::vector<Obstacle> lone;
  if (problem.obstacles.empty()) lone.push_back({problem.shape});
  const std::vector<Obstacle>& obstacles = lone.empty() ? problem.obstacles : lone;
  std::vector<Placed> placed;
  for (std::size_t j = 0; j < obstacles.size(); ++j) {
    const Obstacle& obstacle = obstacles[j];
    const Key key = obstacle_key(problem, j);
    check_point(key / "at", obstacle.at);
    check_angle(key / "rotateDeg", obstacle.rotate_deg);
    check_positive((key / "scale").text, obstacle.scale, "factor");
    if (obstacles.size() == 1 && obstacle.shape.vertices.empty()) {
      const auto mean = [](const std::vector<double>& cos) { return cos.empty() ? 0 : cos[0]; };
      const std::pair<Vec2, double> lost =
          rounding_of(obstacle, {mean(obstacle.shape.x.cos), mean(obstacle.shape.y.cos)});
      layout.only_curve = under_key(key, [&] {
        return std::make_shared<const Curve>(placed_series(obstacle), lost.first, lost.second);
      });
      const Frame& frame = layout.only_curve->frame();
      return {{std::make_shared<const ShapeEdges>(edges_of(layout.only_curve)),
               frame.centre,
               {frame.scale, 0},
               length(frame.centre),
               frame.rest,
               frame.blur}};
    }
    const bool repeats = j > 0 && obstacle.shape == obstacles[j - 1].shape;
    const Vec2 map = linear_map(obstacle);
    const auto read = [&] { return std::make_shared<const ShapeEdges>(edges_of(obstacle.shape)); };
    const auto shape = repeats ? placed.back().shape : under_key(key, read, obstacle.at, map);
    const double size = obstacle.scale * shape->unit;
    const double magnitude = length(obstacle.at) + obstacle.scale * length(shape->origin);
    if (!(size >= 1 / largest_coordinate && size + magnitude <= 10 * largest_coordinate)) {
      (key / "scale")
          .refuse_value(obstacle.scale,
                        "; keep the obstacle's size and place between 1e-100 and 1e100.");
    }
    const auto [rest, blur] = rounding_of(obstacle, shape->origin);
    placed.push_back({shape, obstacle.at + mapped(map, shape->origin), shape->unit * map, magnitude,
                      rest, blur});
  }
  return placed;
}

/// Sets the layout's frame and closeness.
void choose_frame(const std::vector<Placed>& placed, Layout& layout) {
  Bounds bounds;
  double perimeter = 0;
  double magnitude = 0;
  double blur = 0;
  for (const Placed& obstacle : placed) {
    const double size = length(obstacle.map);
    perimeter += size * (obstacle.shape->perimeter / obstacle.shape->unit);
    magnitude = std::max(magnitude, obstacle.magnitude + size);
    blur = std::max(blur, obstacle.blur);
    for (const Edge& edge : obstacle.shape->edges) {
      for (const double s : {0.0, 0.5, 1.0}) {
        bounds.include(obstacle.origin + mapped(obstacle.map, edge.at(s).position));
      }
    }
  }
  layout.frame =
      layout.only_curve ? layout.only_curve->frame() : Frame{bounds.centre(), perimeter / two_pi};
  const double size = bounds.diagonal() / layout.frame.scale;
  // Bodies that are small and far apart lie far from the centre.
  layout.frame.blur = blur + 2e-16 * layout.frame.scale * std::max(0.0, size / 2 - 2);
  layout.closeness.rounding = 2e-15 * size + 4e-16 * magnitude / layout.frame.scale;
  layout.closeness.touch = 1e-9 * std::min(1.0, size) + layout.closeness.rounding;
}

Outline normalised_outline(const Placed& placed, const Frame& frame) {
  const ShapeEdges& shape = *placed.shape;
  const Vec2 origin =
      (1 / frame.scale) * (placed.origin - frame.centre + (placed.rest - frame.rest));
  const Vec2 map{placed.map.x / frame.scale, placed.map.y / frame.scale};
  std::vector<Edge> edges;
  edges.reserve(shape.edges.size());
  for (const Edge& edge : shape.edges) {
    const Vec2 start = edges.empty() ? origin + mapped(map, edge.start()) : edges.back().end();
    const bool closes = shape.closed && &edge == &shape.edges.back();
    const Vec2 first = edges.empty() ? start : edges.front().start();
    const Vec2 end = closes ? first : origin + mapped(map, edge.end());
    // Beside a large scene, a very short side may round to nothing.
    if (end != start || !edge.is_straight()) edges.push_back(edge.moved(start, end, map));
  }
  return {std::move(edges), shape.closed, shape.orientation,
          shape.fourier ? std::vector<double>{0, two_pi} : std::vector<double>{}};
}

[[noreturn]] void refuse_contact(const Problem& problem, const Layout& layout,
                                 const Contact& contact) {
  const Key key = obstacle_key(problem, contact.first) / "shape";
  const std::string place = " near " + place_text(layout.frame, contact.where);
  const Vec2 where = layout.frame.user(contact.where);
  if (contact.first != contact.second) {
    const std::string other = (obstacle_key(problem, contact.second) / "shape").text;
    key.refuse("and " + other + " cross or touch" + place +
                   "; move them apart, or join them into one outline.",
               ErrorCode::invalid_input, {.place = where, .related = other});
  }
  key.refuse_at(
      where,
      "crosses or touches itself" + place +
          (layout.outlines[contact.first].closed()
               ? "; give an outline that goes once round the obstacle."
               : "; open a gap there, or give a closed outline as a polygon or a path with Z."));
}

}  // namespace

std::string place_text(const Frame& frame, Vec2 x) {
  return point_text(frame.user(x), frame.scale);
}

Layout lay_out(const Problem& problem) {
  check_counts(problem);
  Layout layout;
  const std::vector<Placed> placed = place_obstacles(problem, layout);
  choose_frame(placed, layout);
  if (problem.ground) {
    check_finite({"ground.y"}, problem.ground->y);
    layout.ground = layout.frame.normalised({0, problem.ground->y}).y;
  }
  for (std::size_t j = 0; j < placed.size(); ++j) {
    const Key key = obstacle_key(problem, j) / "shape";
    const double size = length(placed[j].map);
    if (!layout.only_curve && size < 100 * layout.closeness.touch * layout.frame.scale) {
      key.refuse("is only about " + to_text(size, 1) +
                     " across, which is lost in the rounding of this scene's size and place; make "
                     "it larger, or move the obstacles nearer the origin.",
                 ErrorCode::unsupported, {.place = placed[j].origin});
    }
    layout.outlines.push_back(normalised_outline(placed[j], layout.frame));
    if (layout.ground) {
      layout.outlines.back() = stand_on_ground(layout.outlines.back(), *layout.ground,
                                               layout.closeness.touch, layout.frame, key);
    }
  }
  layout.parents.resize(placed.size());
  // A Fourier curve has checked itself.
  if (layout.only_curve) return layout;
  Survey found = survey(layout.outlines, layout.closeness, layout.ground);
  if (found.contact) refuse_contact(problem, layout, *found.contact);
  layout.parents = std::move(found.parents);
  return layout;
}

}  // namespace penumbra
