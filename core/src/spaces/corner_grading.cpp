#include "spaces/corner_grading.hpp"

#include <algorithm>

#include "spaces/panel.hpp"

namespace penumbra {
namespace {

/// From the corner along the edge.
Vec2 leaving_direction(const Edge& edge, bool at_end) {
  return at_end ? -1 * edge.end_tangent() : edge.start_tangent();
}

bool is_whole(double x) { return std::abs(x - std::round(x)) < 1e-9; }

/// For a field in powers of r^exponent. `exact` says that there are no others, but for r².
CornerGrading graded(double exponent, double strength, bool exact) {
  int power = strength < 0.3 ? 3 : 4;
  if (exponent > 1.9) power = 2;
  for (const int lower : {3, 2}) {
    if (exact && is_whole(lower * exponent)) power = lower;
  }
  const int lead = std::clamp(static_cast<int>(power * exponent + 1e-6) - 1, 0, power - 1);
  return {exponent, strength, power, lead};
}

/// Between two edges that turn by this angle, positive where the body is convex.
CornerGrading at_junction(const Scene& scene, const Body& body, double turn, bool straight) {
  const double sharpness = std::abs(turn);
  if (sharpness < 1e-9) return {};
  const double strength = std::min(1.0, sharpness);
  const double widest = pi / (pi + sharpness);
  if (body.inside) {
    // Between equal densities the current is continuous. Otherwise the exponent lies between that
    // of an opaque wedge and 1, unless the densities have opposite signs.
    const Complex ratio = scene.media()[*body.inside].density / scene.media()[body.outside].density;
    if (ratio == 1.0) return {2, 0.1 * strength, 2, 1};
    return graded(ratio.real() > 0 ? widest : 0.25, strength, false);
  }
  // At a cusp the turn's sign is rounding.
  const bool both_sides = !body.outline.closed() || sharpness > pi - 1e-6;
  const bool exact = straight && body.wall.admittance == 0.0;
  return graded(both_sides ? widest : pi / (pi + turn), strength, exact && body.outline.closed());
}

CornerGrading at_end_of(const Scene& scene, const Body& body, std::size_t index, bool at_end) {
  const std::vector<Edge>& edges = body.outline.edges();
  const Edge& edge = edges[index];
  const Vec2 along = leaving_direction(edge, at_end);
  if (scene.ground() && (at_end ? edge.end() : edge.start()).y == scene.ground()->y) {
    // The wall meets its own image. Upright and opaque, the two make a straight wall or a flat T.
    const bool upright = std::abs(along.x) < 1e-9 && !body.inside && body.wall.admittance == 0.0;
    return upright ? CornerGrading{1, 0.01, 2, 1} : CornerGrading{0.5, 1, 4, 0};
  }
  const bool is_last = index == (at_end ? edges.size() - 1 : 0);
  if (is_last && !body.outline.closed()) return {0.5, 1, 2, 0};

  const Edge& other = edges[(index + (at_end ? 1 : edges.size() - 1)) % edges.size()];
  const Vec2 beyond = leaving_direction(other, !at_end);
  const double side = body.outline.orientation() * (at_end ? -1 : 1);
  const double turn = std::atan2(side * cross(along, beyond), -dot(along, beyond));
  CornerGrading grading = at_junction(scene, body, turn, edge.is_straight() && other.is_straight());
  grading.neighbour = other.length();
  return grading;
}

}  // namespace

std::optional<CornerGrading> corner_grading(const Scene& scene, const Body& body, std::size_t edge,
                                            bool at_end) {
  const bool on_ground = scene.ground() && body.outline.edges()[0].start().y == scene.ground()->y;
  if (body.outline.is_periodic() && !on_ground) return std::nullopt;
  CornerGrading grading = at_end_of(scene, body, edge, at_end);
  // An edge that leaves slowly has done part of the grading itself.
  const int order = leaving_order(body.outline.edges()[edge], at_end);
  grading.power = (grading.power + order - 1) / order;
  return grading;
}

}  // namespace penumbra
