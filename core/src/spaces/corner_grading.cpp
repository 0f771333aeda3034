#include "spaces/corner_grading.hpp"

#include <algorithm>

#include "spaces/metal_corner.hpp"
#include "spaces/panel.hpp"

namespace penumbra {
namespace {

/// A higher power hides more of the singularity, and crowds the nodes into the corner.
constexpr struct {
  /// What is left is v^(power·exponent), whose terms fall like twice that power.
  double wanted_power = 2.9;
  int most_power = 8;
  /// Below this exponent, a core is cheaper and safer than grading.
  double least_graded_exponent = 0.45;
  /// Edges that part by less than this make a cusp.
  double cusp_angle = 1e-4;
} corner_rule;

/// From the corner along the edge.
Vec2 leaving_direction(const Edge& edge, bool at_end) {
  return at_end ? -1 * edge.end_tangent() : edge.start_tangent();
}

bool is_whole(double x) { return std::abs(x - std::round(x)) < 1e-9; }

/// For a field in powers of r^exponent. `exact` says that there are no others, but for r².
CornerGrading graded(double exponent, double strength, bool exact) {
  for (const int power : {2, 3}) {
    if (!exact || !is_whole(power * exponent)) continue;
    return {exponent, strength, power,
            std::min(static_cast<int>(std::round(power * exponent)), power) - 1};
  }
  const int power = std::clamp(static_cast<int>(std::round(corner_rule.wanted_power / exponent)), 2,
                               corner_rule.most_power);
  return {exponent, strength, power,
          std::clamp(static_cast<int>(power * exponent) - 4, 0, power - 1)};
}

CornerGrading at_metal_corner(Complex density_ratio, double turn) {
  const Complex exponent = metal_exponent(density_ratio, turn);
  if (exponent.real() >= corner_rule.least_graded_exponent)
    return graded(exponent.real(), std::min(1.0, std::abs(turn) + 2 - 2 * exponent.real()), false);
  return {exponent.real(), 1, 1, 0, INFINITY, exponent, turn};
}

/// A metal that stands on the ground makes one corner with its image, of whose two modes a hard
/// ground keeps the even one and a soft ground the odd one.
std::optional<CornerGrading> at_metal_foot(const Scene& scene, const Body& body, std::size_t index,
                                           bool at_end) {
  const std::optional<Complex> ratio = negative_density_ratio(scene, body);
  const std::size_t edges = body.buried.size();
  if (!ratio || !body.buried[(index + (at_end ? 1 : edges - 1)) % edges]) return std::nullopt;
  const double turn = pi - 2 * body.outline.interior_angle(index + (at_end ? 1 : 0));
  const bool is_even = (std::abs(*ratio) < 1) == (turn > 0);
  if (std::abs(turn) < 1e-9 || is_even != (scene.ground()->sign > 0)) return std::nullopt;
  return at_metal_corner(*ratio, turn);
}

/// Between two edges that turn by this angle, positive where the body is convex.
CornerGrading at_junction(const Scene& scene, const Body& body, double turn, bool straight) {
  const double sharpness = std::abs(turn);
  if (sharpness < 1e-9) return {};
  // A cusp is like a screen's end. Stronger grading would put nodes where rounding hides its width.
  if (sharpness > pi - corner_rule.cusp_angle) return {0.5, 1, 2, 0};
  const double strength = std::min(1.0, sharpness);
  const double widest = pi / (pi + sharpness);
  if (const auto ratio = negative_density_ratio(scene, body)) return at_metal_corner(*ratio, turn);
  if (body.inside) {
    // Between equal densities the current is continuous. Otherwise the exponent lies between that
    // of an opaque wedge and 1.
    if (scene.media()[*body.inside].density == scene.media()[body.outside].density)
      return {2, 0.1 * strength, 2, 1};
    return graded(widest, strength, false);
  }
  const bool exact = straight && body.wall.admittance == 0.0;
  return graded(body.outline.closed() ? pi / (pi + turn) : widest, strength,
                exact && body.outline.closed());
}

/// Where the tangent is continuous, a jump in curvature leaves r log r in the current.
double bending_strength(const Scene& scene, const Edge& edge, const Edge& other, bool at_end) {
  const double inward = at_end ? -1e-4 : 1e-4;
  const double jump = std::abs(edge.at(inward).curvature() - other.at(-inward).curvature());
  return 0.01 * std::min(1.0, jump * std::min(edge.length(), 1 / scene.k()));
}

CornerGrading at_end_of(const Scene& scene, const Body& body, std::size_t index, bool at_end) {
  const std::vector<Edge>& edges = body.outline.edges();
  const Edge& edge = edges[index];
  const Vec2 along = leaving_direction(edge, at_end);
  if (scene.ground() && (at_end ? edge.end() : edge.start()).y == scene.ground()->y) {
    // The wall meets its own image. Upright and opaque, the two make a straight wall or a flat T.
    // Tangent to the ground, they make a crack in which the field is smooth.
    if (std::abs(along.y) < corner_rule.cusp_angle) return {1, 0, 1, 0};
    if (const auto metal = at_metal_foot(scene, body, index, at_end)) return *metal;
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
  if (grading.strength == 0) grading.strength = bending_strength(scene, edge, other, at_end);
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
  grading.lead = std::min(grading.lead, grading.power - 1);
  return grading;
}

std::optional<Complex> core_exponent(const Scene& scene, const Patch& patch) {
  const Body& body = scene.bodies()[patch.obstacle];
  const bool at_end = counts_back(patch);
  if (core_radius(scene, body) == 0 ||
      (at_end ? -patch.begin : patch.end) > core_reach(scene, body, patch.edge, at_end)) {
    return std::nullopt;
  }
  const std::optional<CornerGrading> corner = corner_grading(scene, body, patch.edge, at_end);
  if (!corner || !corner->core) return std::nullopt;
  return *corner->core * (1.0 * leaving_order(body.outline.edges()[patch.edge], at_end));
}

}  // namespace penumbra
