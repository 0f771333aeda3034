#include "fields/error_quadrature.hpp"

#include <algorithm>

#include "math/gauss.hpp"

namespace penumbra {
namespace {

constexpr int panel_points = 16;

/// Parameters at ½, 1, 2, 4, … Fock lengths to either side of each shadow boundary.
void add_graded_breaks(const SimpleScene& scene, std::vector<double>& breaks) {
  const std::vector<double>& boundaries = scene.shadow_boundaries();
  const Curve& curve = scene.curve();
  for (std::size_t j = 0; j < boundaries.size(); ++j) {
    const double from = boundaries[j];
    const double to = j + 1 < boundaries.size() ? boundaries[j + 1] : boundaries[0] + two_pi;
    const double half = (curve.arc_length(to) - curve.arc_length(from)) / 2;
    const auto grade = [&](double t, double sign) {
      const double first = scene.fock_length(t) / 2;
      for (int level = 0; std::ldexp(first, level) < half; ++level) {
        breaks.push_back(curve.parameter_at(curve.arc_length(t) + sign * std::ldexp(first, level)));
      }
    };
    breaks.push_back(from);
    grade(from, 1);
    grade(to, -1);
  }
}

/// Appends panels over [a, b], halved where the speed varies, since η varies like 1/|γ′|.
void add_panel(const SimpleScene& scene, double a, double b, ErrorQuadrature& rule) {
  const Curve& curve = scene.curve();
  const double middle = (a + b) / 2;
  const double speeds[] = {curve.at(a).speed(), curve.at(middle).speed(), curve.at(b).speed()};
  const auto [slowest, fastest] = std::minmax_element(std::begin(speeds), std::end(speeds));
  if (*fastest > 2 * *slowest && b - a > 1e-6) {
    add_panel(scene, a, middle, rule);
    add_panel(scene, middle, b, rule);
    return;
  }
  const QuadratureRule& gauss = gauss_legendre(panel_points);
  for (int q = 0; q < panel_points; ++q) {
    const double t = middle + (b - a) / 2 * gauss.nodes[q];
    const CurvePoint point = curve.at(t);
    rule.t.push_back(t);
    rule.weights.push_back((b - a) / 2 * gauss.weights[q] * point.speed());
    rule.shadow.push_back(dot(scene.direction(), point.normal()) > 0);
  }
}

}  // namespace

ErrorQuadrature error_quadrature(const SimpleScene& scene, std::span<const double> breaks) {
  std::vector<double> ends(breaks.begin(), breaks.end());
  add_graded_breaks(scene, ends);
  for (double& t : ends) t = wrap(t);
  ends.insert(ends.end(), {0, two_pi});
  std::sort(ends.begin(), ends.end());

  const Curve& curve = scene.curve();
  ErrorQuadrature rule;
  for (std::size_t j = 0; j + 1 < ends.size(); ++j) {
    const double width = ends[j + 1] - ends[j];
    if (width < 1e-12) continue;
    // Two waves beat at up to 2k, and a panel integrates 32 radians of that to 1e-4.
    const double arc = curve.arc_length(ends[j + 1]) - curve.arc_length(ends[j]);
    const double beats = std::min(scene.k() * arc / 16, std::max(8.0, 500 * arc / 16));
    const double features = width * (2 + curve.highest_harmonic()) / 8;
    // Three panels hold the square of a polynomial of the highest degree.
    const int panels = static_cast<int>(std::ceil(std::max(3.0, beats + features)));
    for (int p = 0; p < panels; ++p) {
      add_panel(scene, ends[j] + width * p / panels, ends[j] + width * (p + 1) / panels, rule);
    }
  }
  return rule;
}

RelativeErrors relative_errors(const ErrorQuadrature& rule, std::span<const Complex> approximate,
                               std::span<const Complex> exact) {
  RelativeErrors error;
  RelativeErrors size;
  for (std::size_t i = 0; i < rule.t.size(); ++i) {
    const double difference = rule.weights[i] * std::norm(approximate[i] - exact[i]);
    const double value = rule.weights[i] * std::norm(exact[i]);
    error.global += difference;
    size.global += value;
    if (!rule.shadow[i]) continue;
    error.shadow += difference;
    size.shadow += value;
  }
  return {std::sqrt(error.global / size.global), std::sqrt(error.shadow / size.shadow)};
}

}  // namespace penumbra
