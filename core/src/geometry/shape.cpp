#include "penumbra/geometry/shape.hpp"

#include <cmath>
#include <string>

#include "geometry/key.hpp"
#include "geometry/plane.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

Shape straight_sides(std::span<const Vec2> points, bool closed) {
  const Key key{"shape.points"};
  // One more may repeat the first.
  if (points.size() > limits::max_corners + 1) {
    key.check_count(points.size(), "points", limits::max_corners,
                    " corners; simplify the outline, or fit it with type \"points\".");
  }
  Shape shape{.x = {}, .y = {}, .closed = closed};
  for (std::size_t j = 0; j < points.size(); ++j) {
    if (!is_usable(points[j])) check_point(Key::element(key.text, j), points[j]);
    if (j == 0 || points[j] != points[j - 1]) shape.vertices.push_back(points[j]);
  }
  if (shape.vertices.size() > 1 && shape.vertices.back() == shape.vertices.front()) {
    if (!closed) {
      key.refuse_at(points.front(),
                    "ends where it starts, at " + point_text(points.front()) +
                        ", but a polyline is open; use type \"polygon\" for a closed outline.");
    }
    shape.vertices.pop_back();
  }
  if (shape.vertices.size() < (closed ? 3 : 2)) {
    key.refuse("has " + std::to_string(shape.vertices.size()) + " different points; give " +
                   (closed ? "a polygon at least 3." : "a polyline at least 2."),
               ErrorCode::invalid_input, {shape.vertices.size(), closed ? 3 : 2});
  }
  return shape;
}

}  // namespace

Shape circle(double radius) {
  check_positive("shape.radius", radius, "length");
  return ellipse(radius, radius);
}

Shape ellipse(double a, double b) {
  check_positive("shape.a", a, "length");
  check_positive("shape.b", b, "length");
  return {{{0, a}, {}}, {{}, {0, b}}};
}

Shape kite() { return {{{-0.65, 1, 0.65}, {}}, {{}, {0, 1.5}}}; }

Shape polygon(std::span<const Vec2> points) { return straight_sides(points, true); }
Shape polygon(std::initializer_list<Vec2> points) {
  return straight_sides({points.begin(), points.size()}, true);
}

Shape polyline(std::span<const Vec2> points) { return straight_sides(points, false); }
Shape polyline(std::initializer_list<Vec2> points) {
  return straight_sides({points.begin(), points.size()}, false);
}

}  // namespace penumbra
