#pragma once

#include <vector>

#include "math/chebyshev.hpp"
#include "penumbra/geometry/shape.hpp"
#include "penumbra/math/numbers.hpp"

namespace penumbra {

/// γ, γ′ and γ″ at one parameter.
struct CurvePoint {
  Vec2 position;
  Vec2 velocity;
  Vec2 acceleration;

  double speed() const { return length(velocity); }
  /// Outward, of unit length.
  Vec2 normal() const { return (1 / speed()) * Vec2{velocity.y, -velocity.x}; }
  /// Positive where the obstacle is convex.
  double curvature() const { return cross(velocity, acceleration) / (speed() * square(speed())); }
};

/// How the user's shape lies in the normalised frame of its `Curve`.
struct Frame {
  Vec2 centre;
  /// The user's perimeter / 2π.
  double scale = 1;
  /// +1 where the user's curve runs anticlockwise, otherwise −1.
  double orientation = 1;
  /// What the rounding of `centre` left out, which counts far from the user's origin.
  Vec2 rest{};
  /// In the user's unit: how far rounding may have moved an outline from where it was given.
  double blur = 0;

  Vec2 normalised(Vec2 user) const { return (1 / scale) * (user - centre - rest); }
  Vec2 user(Vec2 normalised) const { return centre + (rest + scale * normalised); }
  /// A unit plane wave of the user's k at the centre, right to rounding at any distance.
  Complex wave_at_centre(double k, double angle_deg) const;
  /// Turns the user's parameter into the curve's, and back.
  double parameter(double t) const { return orientation * t; }
};

/// A smooth simple closed curve in the normalised frame: anticlockwise, with perimeter 2π and the
/// mean of γ(t) at the origin. All numerical work happens in this frame, which is why no result
/// depends on the obstacle's place or unit. Both t and arc length have period 2π.
class Curve {
 public:
  /// Throws for a shape that is not finite, has a cusp, crosses itself or has too many harmonics.
  /// `rest` and `blur` are those of its frame.
  explicit Curve(const Shape& shape, Vec2 rest = {}, double blur = 0);

  const Frame& frame() const { return frame_; }
  int highest_harmonic() const { return static_cast<int>(harmonics_.size()); }
  double max_speed() const { return max_speed_; }
  /// Whether γ(t) = (cos(t + t₀), sin(t + t₀)), up to rounding.
  bool is_circle() const;
  /// A number of equally spaced parameters that shows every feature of the curve.
  int feature_samples() const;

  CurvePoint at(double t) const;
  /// γ(t + h) − γ(t), free of cancellation for small h.
  Vec2 chord(double t, double h) const;

  /// Arc length from t = 0 and its inverse. Both are increasing on the whole real line.
  double arc_length(double t) const;
  double parameter_at(double arc_length) const;

 private:
  struct Harmonic {
    Vec2 cos;
    Vec2 sin;
  };

  void read_harmonics(const Shape& shape);
  void rescale(double factor);

  Frame frame_;
  std::vector<Harmonic> harmonics_;  // from n = 1
  PiecewiseIntegral arc_length_;     // up to a constant factor
  double max_speed_ = 0;
};

}  // namespace penumbra
