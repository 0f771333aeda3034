#include "geometry/fit/series.hpp"

#include <algorithm>
#include <cmath>

namespace penumbra::fitting {
namespace {

/// Adds value · (cos mt, sin mt) to every term.
void add_impulse(Series& series, Vec2 value, double t) {
  Harmonics wave(t);
  for (Term& term : series) {
    term.cos = term.cos + wave.cos() * value;
    term.sin = term.sin + wave.sin() * value;
    wave.advance();
  }
}

}  // namespace

CurvePoint evaluate(const Series& series, double t) {
  CurvePoint point;
  Harmonics wave(t);
  double m = 0;
  for (const Term& term : series) {
    const Vec2 value = wave.cos() * term.cos + wave.sin() * term.sin;
    point.position = point.position + value;
    point.velocity = point.velocity + m * (wave.cos() * term.sin - wave.sin() * term.cos);
    point.acceleration = point.acceleration - (m * m) * value;
    wave.advance();
    ++m;
  }
  return point;
}

double foot_parameter(const Series& series, Vec2 p, double guess) {
  // Newton's method on (γ − p)·γ′ = 0, held to steps that stay on the same stretch of curve.
  const double longest_step = 1 / static_cast<double>(series.size());
  double t = guess;
  for (int iteration = 0; iteration < 12; ++iteration) {
    const CurvePoint at = evaluate(series, t);
    const Vec2 offset = at.position - p;
    const double speed_squared = dot(at.velocity, at.velocity);
    const double slope = std::max(speed_squared + dot(offset, at.acceleration), speed_squared / 4);
    if (!(slope > 0)) break;
    const double step = dot(offset, at.velocity) / slope;
    t -= std::clamp(step, -longest_step, longest_step);
    if (std::abs(step) < 1e-8) break;
  }
  return t;
}

bool turns_once(const Series& series) {
  const int samples = std::max(512, 12 * static_cast<int>(series.size()));
  // An ellipse is regular however thin it is.
  const double sharpest = series.size() > 2 ? 0.8 : pi;
  double total = 0;
  Vec2 before = evaluate(series, 0).velocity;
  for (int i = 1; i <= samples; ++i) {
    const Vec2 after = evaluate(series, two_pi * i / samples).velocity;
    const double turn = angle_between(before, after);
    if (!(std::abs(turn) < sharpest)) return false;
    total += turn;
    before = after;
  }
  return std::abs(std::abs(total) - two_pi) < 1;
}

std::vector<double> chord_parameters(std::span<const Vec2> points) {
  std::vector<double> parameters(points.size());
  for (std::size_t i = 1; i < points.size(); ++i) {
    parameters[i] = parameters[i - 1] + length(points[i] - points[i - 1]);
  }
  const double perimeter = parameters.back() + length(points.back() - points.front());
  for (double& t : parameters) t *= two_pi / perimeter;
  return parameters;
}

std::vector<double> equal_parameters(std::size_t count) {
  std::vector<double> parameters(count);
  for (std::size_t i = 0; i < count; ++i) {
    parameters[i] = two_pi * static_cast<double>(i) / static_cast<double>(count);
  }
  return parameters;
}

Series polygon_series(std::span<const Vec2> points, std::span<const double> parameters,
                      int harmonics) {
  const std::size_t n = points.size();
  const auto duration = [&](std::size_t i) {
    return (i + 1 < n ? parameters[i + 1] : parameters[0] + two_pi) - parameters[i];
  };
  const auto velocity = [&](std::size_t i) {
    return (1 / duration(i)) * (points[(i + 1) % n] - points[i]);
  };

  // A polygon's γ″ is one impulse at each vertex; dividing by −m² integrates twice.
  Series series(harmonics + 1);
  Vec2 mean;
  for (std::size_t i = 0; i < n; ++i) {
    add_impulse(series, velocity(i) - velocity((i + n - 1) % n), parameters[i]);
    mean = mean + (duration(i) / (2 * two_pi)) * (points[i] + points[(i + 1) % n]);
  }
  series[0] = {mean, {}};
  for (int m = 1; m <= harmonics; ++m) {
    const double factor = -1 / (pi * m * m);
    series[m] = {factor * series[m].cos, factor * series[m].sin};
  }
  return series;
}

Series sample_series(std::span<const Vec2> points, int harmonics) {
  const auto parameters = equal_parameters(points.size());
  const double weight = 2 / static_cast<double>(points.size());
  Series series(harmonics + 1);
  for (std::size_t i = 0; i < points.size(); ++i) {
    add_impulse(series, weight * points[i], parameters[i]);
  }
  series[0].cos = 0.5 * series[0].cos;
  return series;
}

}  // namespace penumbra::fitting
