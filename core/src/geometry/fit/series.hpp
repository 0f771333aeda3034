#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "geometry/curve.hpp"
#include "geometry/plane.hpp"

namespace penumbra::fitting {

struct Term {
  Vec2 cos;
  Vec2 sin;
};

/// A curve's Fourier series from harmonic 0. Unlike a `Curve` it is free to make and need not be
/// regular, which suits the trial curves of a fit.
using Series = std::vector<Term>;

/// Steps through (cos mt, sin mt) for m = 0, 1, 2, ...
class Harmonics {
 public:
  explicit Harmonics(double t) : step_{std::cos(t), std::sin(t)} {}

  double cos() const { return now_.x; }
  double sin() const { return now_.y; }
  void advance() {
    now_ = {now_.x * step_.x - now_.y * step_.y, now_.x * step_.y + now_.y * step_.x};
  }

 private:
  Vec2 step_;
  Vec2 now_{1, 0};
};

CurvePoint evaluate(const Series& series, double t);

/// The parameter of the curve's nearest point to p, among those near `guess`.
double foot_parameter(const Series& series, Vec2 p, double guess);

/// Whether the tangent turns steadily, once round: no cusp and no small loop.
bool turns_once(const Series& series);

/// Parameters in [0, 2π) in proportion to the distance along the polygon.
std::vector<double> chord_parameters(std::span<const Vec2> points);
std::vector<double> equal_parameters(std::size_t count);

/// The first harmonics of the polygon that reaches `points[i]` at `parameters[i]`.
Series polygon_series(std::span<const Vec2> points, std::span<const double> parameters,
                      int harmonics);

/// The first harmonics of the trigonometric interpolant at equal steps.
Series sample_series(std::span<const Vec2> points, int harmonics);

}  // namespace penumbra::fitting
