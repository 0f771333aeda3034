#include "penumbra/geometry/shape.hpp"

#include <cmath>
#include <string>

#include "geometry/plane.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

void check_length(const std::string& field, double value) {
  if (std::isfinite(value) && value > 0) return;
  throw Error(ErrorCode::invalid_input, field,
              field + " is " + to_text(value) + "; give a finite length greater than 0.");
}

Shape straight_sides(std::span<const Vec2> points, bool closed) {
  const std::string field = "shape.points";
  if (points.size() > limits::max_corners + 1) {
    throw Error(ErrorCode::too_large, field,
                field + " has " + std::to_string(points.size()) + " points, and the limit is " +
                    std::to_string(limits::max_corners) +
                    " corners; simplify the outline, or fit it with type \"points\".");
  }
  Shape shape{.x = {}, .y = {}, .closed = closed};
  for (std::size_t j = 0; j < points.size(); ++j) {
    if (!is_usable(points[j])) {
      throw Error(ErrorCode::invalid_input, field,
                  field + "[" + std::to_string(j) + "] is " + point_text(points[j]) +
                      "; give finite coordinates, below 1e100.");
    }
    if (j == 0 || points[j] != points[j - 1]) shape.vertices.push_back(points[j]);
  }
  if (shape.vertices.size() > 1 && shape.vertices.back() == shape.vertices.front()) {
    if (!closed) {
      throw Error(ErrorCode::invalid_input, field,
                  field + " ends where it starts, at " + point_text(points.front()) +
                      ", but a polyline is open; use type \"polygon\" for a closed outline.");
    }
    shape.vertices.pop_back();
  }
  if (shape.vertices.size() < (closed ? 3 : 2)) {
    throw Error(ErrorCode::invalid_input, field,
                field + " has " + std::to_string(shape.vertices.size()) +
                    " different points; give " +
                    (closed ? "a polygon at least 3." : "a polyline at least 2."));
  }
  return shape;
}

}  // namespace

Shape circle(double radius) {
  check_length("shape.radius", radius);
  return ellipse(radius, radius);
}

Shape ellipse(double a, double b) {
  check_length("shape.a", a);
  check_length("shape.b", b);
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
