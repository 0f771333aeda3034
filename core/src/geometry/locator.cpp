#include "geometry/locator.hpp"

#include <algorithm>

namespace penumbra {

double Locator::Box::squared_distance(Vec2 x) const {
  return square(x.x - std::clamp(x.x, low.x, high.x)) +
         square(x.y - std::clamp(x.y, low.y, high.y));
}

Locator::Locator(const Curve& curve) : curve_(curve) {
  while (static_cast<int>(edges_) < 2 * curve.feature_samples()) edges_ *= 2;
  for (std::size_t j = 0; j <= edges_; ++j) {
    corners_.push_back(
        curve.at(two_pi * static_cast<double>(j) / static_cast<double>(edges_)).position);
  }
  const auto join = [](const Box& a, const Box& b) {
    return Box{{std::min(a.low.x, b.low.x), std::min(a.low.y, b.low.y)},
               {std::max(a.high.x, b.high.x), std::max(a.high.y, b.high.y)}};
  };
  boxes_.resize(2 * edges_);
  for (std::size_t j = 0; j < edges_; ++j) {
    boxes_[edges_ + j] = join({corners_[j], corners_[j]}, {corners_[j + 1], corners_[j + 1]});
  }
  for (std::size_t node = edges_ - 1; node > 0; --node) {
    boxes_[node] = join(boxes_[2 * node], boxes_[2 * node + 1]);
  }
}

void Locator::search(std::size_t node, Vec2 x, Candidate& best) const {
  if (node >= edges_) {
    const std::size_t edge = node - edges_;
    const Vec2 along = corners_[edge + 1] - corners_[edge];
    const Vec2 offset = x - corners_[edge];
    const double fraction = std::clamp(dot(offset, along) / dot(along, along), 0.0, 1.0);
    const Vec2 miss = offset - fraction * along;
    if (dot(miss, miss) < best.squared_distance) {
      best = {dot(miss, miss),
              two_pi * (static_cast<double>(edge) + fraction) / static_cast<double>(edges_)};
    }
    return;
  }
  const double left = boxes_[2 * node].squared_distance(x);
  const double right = boxes_[2 * node + 1].squared_distance(x);
  const std::size_t first = 2 * node + (right < left ? 1 : 0);
  if (std::min(left, right) < best.squared_distance) search(first, x, best);
  if (std::max(left, right) < best.squared_distance) search(first ^ 1, x, best);
}

Locator::Foot Locator::nearest(Vec2 x) const {
  Candidate best{INFINITY, 0};
  search(1, x, best);

  const double spacing = two_pi / static_cast<double>(edges_);
  double t = best.t;
  CurvePoint point = curve_.at(t);
  for (int iteration = 0; iteration < 10; ++iteration) {
    // Newton's method, held back where x is near a centre of curvature.
    const Vec2 offset = x - point.position;
    const double speed2 = dot(point.velocity, point.velocity);
    const double stiffness = std::max(speed2 - dot(offset, point.acceleration), 0.2 * speed2);
    const double step = std::clamp(dot(offset, point.velocity) / stiffness, -spacing, spacing);
    if (std::abs(step) < 1e-9) break;
    t += step;
    point = curve_.at(t);
  }
  return {wrap(t), dot(x - point.position, point.normal())};
}

bool Locator::inside(Vec2 x) const {
  // The margin covers the curve's bulge beyond its polygon.
  return boxes_[1].squared_distance(x) < 1e-4 && nearest(x).distance < 0;
}

}  // namespace penumbra
