#include "fields/reflected_rays.hpp"

#include "math/hankel.hpp"
#include "math/roots.hpp"

namespace penumbra {

ReflectedRays::ReflectedRays(const SimpleScene& scene) : scene_(scene) {
  const int count = scene.curve().feature_samples();
  for (int j = 0; j <= count; ++j) samples_.push_back(scene.curve().at(two_pi * j / count));
}

std::vector<LocalWave> ReflectedRays::at(Vec2 x) const {
  const Vec2 incident = scene_.direction();
  // The path α·y + |x − y| is stationary where this vanishes.
  const auto slope = [&](const CurvePoint& y) {
    const Vec2 to = x - y.position;
    return dot(std::sqrt(dot(to, to)) * incident - to, y.velocity);
  };
  const double step = two_pi / static_cast<double>(samples_.size() - 1);
  std::vector<LocalWave> waves;
  bool rising = slope(samples_[0]) > 0;
  for (std::size_t j = 1; j < samples_.size(); ++j) {
    if ((slope(samples_[j]) > 0) == rising) continue;
    rising = !rising;
    const double end = step * static_cast<double>(j);
    const CurvePoint y = scene_.curve().at(
        find_root([&](double t) { return slope(scene_.curve().at(t)); }, end - step, end));
    const Vec2 to = x - y.position;
    const double facing = -dot(incident, y.normal());
    if (facing <= 0 || dot(to, y.normal()) <= 0) continue;
    // The ray tube widens by 1 + 2κs/cos θ, which is negative past a focus.
    const double distance = length(to);
    const Complex spread = std::sqrt(Complex(1 + 2 * y.curvature() * distance / facing));
    const Complex phase = cis(scene_.k() * (distance - dot(incident, to)));
    waves.push_back({-phase / spread, (1 / distance) * to});
  }
  return waves;
}

}  // namespace penumbra
