#include "geometry/simplicity.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <string>

#include "geometry/key.hpp"
#include "math/roots.hpp"

namespace penumbra {
namespace {

/// A curve slower than this fraction of its largest speed counts as having stopped.
constexpr double cusp_speed = 1e-5;

[[noreturn]] void refuse(const Curve& curve, const std::string& fault, Vec2 place,
                         const std::string& remedy) {
  const Frame& frame = curve.frame();
  const auto tidy = [&](double x) { return to_text(std::abs(x) < 1e-9 * frame.scale ? 0 : x, 4); };
  const Vec2 user = frame.user(place);
  Key{"shape"}.refuse_at(user,
                         fault + " near (" + tidy(user.x) + ", " + tidy(user.y) + "); " + remedy);
}

/// Equally spaced points, and among them each minimum of the speed, where cusps and small loops
/// hide.
std::vector<CurvePoint> telling_points(const Curve& curve) {
  const auto speed_slope = [](const CurvePoint& p) { return dot(p.velocity, p.acceleration); };
  const int n = curve.feature_samples();
  const double step = two_pi / n;
  std::vector<CurvePoint> points{curve.at(0)};
  for (int j = 1; j <= n; ++j) {
    const CurvePoint next = curve.at(j * step);
    if (speed_slope(points.back()) < -1e-12 && speed_slope(next) > 1e-12) {
      const double slowest =
          find_root([&](double t) { return speed_slope(curve.at(t)); }, (j - 1) * step, j * step);
      points.push_back(curve.at(slowest));
    }
    if (j < n) points.push_back(next);
  }
  return points;
}

bool segments_meet(Vec2 a, Vec2 b, Vec2 c, Vec2 d) {
  if (std::max(a.y, b.y) < std::min(c.y, d.y) || std::max(c.y, d.y) < std::min(a.y, b.y)) {
    return false;
  }
  return cross(b - a, c - a) * cross(b - a, d - a) <= 0 &&
         cross(d - c, a - c) * cross(d - c, b - c) <= 0;
}

/// Sweeps the polygon's edges from left to right.
std::optional<Vec2> find_crossing(const std::vector<CurvePoint>& points) {
  std::vector<Vec2> corners;
  for (const CurvePoint& p : points) {
    if (corners.empty() || length(p.position - corners.back()) > 1e-12) {
      corners.push_back(p.position);
    }
  }
  const std::size_t n = corners.size();
  corners.push_back(corners.front());
  const auto left = [&](std::size_t e) { return std::min(corners[e].x, corners[e + 1].x); };
  std::vector<std::size_t> edges(n);
  std::iota(edges.begin(), edges.end(), 0);
  std::sort(edges.begin(), edges.end(), [&](auto a, auto b) { return left(a) < left(b); });

  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t e = edges[i];
    const double right = std::max(corners[e].x, corners[e + 1].x);
    for (std::size_t j = i + 1; j < n && left(edges[j]) <= right; ++j) {
      const std::size_t f = edges[j];
      if ((e + 1) % n == f || (f + 1) % n == e) continue;
      if (segments_meet(corners[e], corners[e + 1], corners[f], corners[f + 1])) {
        return 0.5 * (corners[e] + corners[e + 1]);
      }
    }
  }
  return std::nullopt;
}

double total_turning(const std::vector<CurvePoint>& points) {
  double turning = 0;
  Vec2 previous = points.back().velocity;
  for (const CurvePoint& p : points) {
    turning += std::atan2(cross(previous, p.velocity), dot(previous, p.velocity));
    previous = p.velocity;
  }
  return turning;
}

}  // namespace

double check_smooth_and_simple(const Curve& curve) {
  const std::vector<CurvePoint> points = telling_points(curve);
  const auto [slowest, fastest] =
      std::minmax_element(points.begin(), points.end(), [](const auto& a, const auto& b) {
        return dot(a.velocity, a.velocity) < dot(b.velocity, b.velocity);
      });
  if (!(slowest->speed() > cusp_speed * fastest->speed())) {
    refuse(curve, "has a cusp or no thickness", slowest->position,
           "give a smooth curve that encloses an area and whose tangent never vanishes.");
  }
  std::optional<Vec2> crossing = find_crossing(points);
  // A loop too small for the polygon still adds a turn to the tangent.
  if (!crossing && std::abs(total_turning(points) - two_pi) > pi) crossing = slowest->position;
  if (crossing) {
    refuse(curve, "crosses itself", *crossing, "give a curve that goes once round the obstacle.");
  }
  return fastest->speed();
}

}  // namespace penumbra
