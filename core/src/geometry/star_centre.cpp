#include "geometry/star_centre.hpp"

#include <algorithm>

namespace penumbra {
namespace {

struct Tangent {
  Vec2 point;
  Vec2 normal;

  double clearance(Vec2 centre) const { return dot(point - centre, normal); }
};

const Tangent& tightest(const std::vector<Tangent>& tangents, Vec2 centre) {
  return *std::min_element(tangents.begin(), tangents.end(), [&](const auto& a, const auto& b) {
    return a.clearance(centre) < b.clearance(centre);
  });
}

double clearance(const std::vector<Tangent>& tangents, Vec2 centre) {
  return tightest(tangents, centre).clearance(centre);
}

/// The clearance is concave, so the ellipsoid method finds its maximum: each step halves the
/// ellipse (x − c)ᵀP⁻¹(x − c) ≤ 1 along the tightest tangent and wraps a new one round the rest.
Vec2 clearest_point(const std::vector<Tangent>& tangents) {
  Vec2 centre;
  Vec2 p_x{square(pi), 0};
  Vec2 p_y{0, square(pi)};
  Vec2 best;
  double best_clearance = -pi;
  for (int step = 0; step < 200; ++step) {
    const Tangent& tangent = tightest(tangents, centre);
    if (tangent.clearance(centre) > best_clearance) {
      best = centre;
      best_clearance = tangent.clearance(centre);
    }
    const Vec2 stretched{dot(p_x, tangent.normal), dot(p_y, tangent.normal)};
    const double gain_squared = dot(stretched, tangent.normal);
    if (gain_squared < square(1e-6)) break;
    const Vec2 d = (1 / std::sqrt(gain_squared)) * stretched;
    centre = centre - (1.0 / 3) * d;
    p_x = (4.0 / 3) * (p_x - (2.0 / 3) * d.x * d);
    p_y = (4.0 / 3) * (p_y - (2.0 / 3) * d.y * d);
  }
  return best;
}

}  // namespace

std::optional<Vec2> star_centre(const Curve& curve) {
  const int samples = 4 * curve.feature_samples();
  std::vector<Tangent> tangents;
  for (int j = 0; j < samples; ++j) {
    const CurvePoint point = curve.at(two_pi * j / samples);
    tangents.push_back({point.position, point.normal()});
  }
  const Vec2 centre = clearest_point(tangents);
  const double best = clearance(tangents, centre);
  if (best < 1e-5) return std::nullopt;
  return clearance(tangents, {}) > best / 2 ? Vec2{} : centre;
}

}  // namespace penumbra
