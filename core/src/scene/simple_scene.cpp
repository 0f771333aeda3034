#include "scene/simple_scene.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "math/hankel.hpp"
#include "math/roots.hpp"
#include "penumbra/error.hpp"
#include "scene/input_checks.hpp"

namespace penumbra {
namespace {

PlaneWave checked_wave(const Frame& frame, double k, double incidence_deg) {
  check_positive("k", k, "wavenumber");
  check_angle({"incidenceDeg"}, incidence_deg);
  return {wavelengths_round(frame, k), unit_vector_deg(incidence_deg)};
}

std::vector<double> find_shadow_boundaries(const Curve& curve, Vec2 direction) {
  // α × γ′ = |γ′| α·ν.
  const auto facing = [&](double t) { return cross(direction, curve.at(t).velocity); };
  const auto facing_slope = [&](double t) { return cross(direction, curve.at(t).acceleration); };
  std::vector<double> roots;
  const int n = curve.feature_samples();
  // The offset keeps samples away from the symmetry points, where roots like to sit.
  const auto sample = [n](int j) { return two_pi * (j + 0.37) / n; };
  CurvePoint left = curve.at(sample(0));
  for (int j = 0; j < n; ++j) {
    const double a = sample(j);
    const double b = sample(j + 1);
    const CurvePoint right = curve.at(sample((j + 1) % n));
    const bool dark = cross(direction, left.velocity) > 0;
    if (dark != (cross(direction, right.velocity) > 0)) {
      roots.push_back(wrap(find_root(facing, a, b)));
    } else if (cross(direction, left.acceleration) * cross(direction, right.acceleration) < 0) {
      // Two roots may straddle an extremum between the samples.
      const double extremum = find_root(facing_slope, a, b);
      if ((dark ? -1 : 1) * facing(extremum) > 1e-13) {
        roots.push_back(wrap(find_root(facing, a, extremum)));
        roots.push_back(wrap(find_root(facing, extremum, b)));
      }
    }
    left = right;
  }
  std::sort(roots.begin(), roots.end());
  return roots;
}

}  // namespace

Complex PlaneWave::at(Vec2 x) const { return cis(k * dot(direction, x)); }

SimpleScene::SimpleScene(const Shape& shape, double k, double incidence_deg)
    : SimpleScene(Curve(shape), k, incidence_deg) {}

SimpleScene::SimpleScene(const Curve& curve, double k, double incidence_deg)
    : SimpleScene(curve, checked_wave(curve.frame(), k, incidence_deg)) {}

SimpleScene::SimpleScene(Curve curve, const PlaneWave& wave)
    : curve_(std::move(curve)),
      wave_(wave),
      shadow_boundaries_(find_shadow_boundaries(curve_, wave_.direction)) {}

bool SimpleScene::in_shadow(double t) const {
  return cross(direction(), curve_.at(t).velocity) > 0;
}

double SimpleScene::fock_length(double t) const {
  const CurvePoint point = curve_.at(t);
  const double s = curve_.arc_length(t);
  const auto turning = [&](double distance) {
    return length(curve_.at(curve_.parameter_at(s + distance)).normal() - point.normal());
  };
  // At constant curvature the tangent turns by θ over the layer, with kℓθ² = 2.
  double layer = std::min(pi / 2, std::cbrt(2 / (k() * (square(point.curvature()) + 1e-300))));
  while (k() * layer * square((turning(layer) + turning(-layer)) / 2) > 8) layer *= 0.9;
  return layer;
}

LitArc lit_arc(const SimpleScene& scene) {
  const std::vector<double>& t = scene.shadow_boundaries();
  if (t.size() != 2) {
    throw Error(ErrorCode::unsupported, "method",
                "this method needs exactly two shadow boundaries, and this shape has " +
                    std::to_string(t.size()) +
                    " at this incidence; use method \"auto\" or \"nystrom\", or another "
                    "incidenceDeg.");
  }
  // α × γ falls along the lit arc and rises along the shadow.
  const bool lit_between = cross(scene.direction(), scene.curve().chord(t[0], t[1] - t[0])) < 0;
  return lit_between ? LitArc{t[0], t[1]} : LitArc{t[1], t[0] + two_pi};
}

}  // namespace penumbra
