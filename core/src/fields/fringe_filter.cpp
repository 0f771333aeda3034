#include "penumbra/fields/fringe_filter.hpp"

#include <algorithm>

namespace penumbra {
namespace {

/// Fringes of more radians than this to a width are damped below 1e-3.
constexpr double damped = 3.8;

Vec2 along_and_across(Vec2 direction, Vec2 x) { return {dot(direction, x), cross(direction, x)}; }

}  // namespace

FringeFilter::FringeFilter(const Scene& scene, const Current& current, const Locator& locator,
                           double width)
    : scene_(scene), locator_(locator), sampler_(scene, current), width_(width) {
  const int samples = scene.curve().feature_samples();
  std::vector<double> t = scene.shadow_boundaries();
  for (int j = 0; j < samples; ++j) t.push_back(two_pi * j / samples);
  std::vector<Target> outline;
  outline.reserve(t.size());
  for (const double value : t) {
    outline.push_back({along_and_across(scene.direction(), scene.curve().at(value).position)});
  }
  const PointBox box(outline);
  low_ = box.low();
  high_ = box.high();
}

bool FringeFilter::straddles_shadow(const Disc& disc) const {
  const Vec2 x = along_and_across(scene_.direction(), disc.centre);
  return 2 * disc.radius > high_.y - low_.y && x.x + disc.radius > low_.x &&
         x.y + disc.radius > low_.y && x.y - disc.radius < high_.y;
}

Complex FringeFilter::ratio(Vec2 x) { return sampler_(x) * std::conj(scene_.wave().at(x)); }

/// A lower bound on |d − α| over the directions d from the obstacle to x.
double FringeFilter::least_deflection(Vec2 x) const {
  const Vec2 p = along_and_across(scene_.direction(), x);
  if (p.x < low_.x) return 1;
  const double aside = std::max({0.0, low_.y - p.y, p.y - high_.y});
  return aside > 0 ? aside / length({p.x - low_.x, aside}) : 0;
}

/// |Δ arg v| over a step, taken backward if it would end in the obstacle.
double FringeFilter::phase_change(Vec2 x, Complex v, Vec2 step) {
  const Vec2 to = locator_.inside(x + step) ? x - step : x + step;
  return std::abs(std::arg(ratio(to) * std::conj(v)));
}

/// |∇ arg v| = k|d − α|, or infinity where the fringes are damped out anyway.
double FringeFilter::fringe_rate(Vec2 x, Complex v) {
  const double k = scene_.k();
  if (k * least_deflection(x) * width_ > damped) return INFINITY;
  const Vec2 along = scene_.direction();
  const Vec2 across{-along.y, along.x};
  // A small phase change may come from a faint second wave, and says nothing about longer steps.
  constexpr double significant = 0.25;
  double step = std::min(width_, 1 / k);
  const double change_along = phase_change(x, v, step * along);
  if (change_along > significant && change_along / step * width_ > damped) return INFINITY;
  double change = std::hypot(change_along, phase_change(x, v, step * across));
  // From here d is close to α, so the phase changes across the wave. No step adds more than π.
  while (change <= significant && step < width_) {
    step = std::min(width_, 12 * step);
    change = phase_change(x, v, step * across);
  }
  return change / step;
}

FringeFilter::Sample FringeFilter::operator()(Vec2 x) {
  const Complex v = ratio(x);
  const double rate = width_ > 0 ? fringe_rate(x, v) : scene_.k();
  const double g = std::exp(-square(rate * width_) / 2);
  const double total = std::sqrt(g * std::norm(1.0 + v) + (1 - g) * (1 + std::norm(v)));
  return {{total, std::abs(v)}, 2 * g * std::abs(v), g > 0 ? rate : 0};
}

}  // namespace penumbra
