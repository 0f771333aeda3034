#pragma once

#include <vector>

#include "geometry/curve.hpp"

namespace penumbra {

/// u^inc = e^{ikα·x}.
struct PlaneWave {
  double k = 1;
  Vec2 direction{1, 0};

  Complex at(Vec2 x) const;
};

/// The obstacle and the incident wave in the curve's normalised frame, where k is the number of
/// wavelengths round the obstacle.
class SimpleScene {
 public:
  /// Takes the user's quantities. Throws for a bad shape, k or angle.
  SimpleScene(const Shape& shape, double k, double incidence_deg);
  SimpleScene(const Curve& curve, double k, double incidence_deg);
  SimpleScene(Curve curve, const PlaneWave& wave);

  const Curve& curve() const { return curve_; }
  const PlaneWave& wave() const { return wave_; }
  double k() const { return wave_.k; }
  Vec2 direction() const { return wave_.direction; }

  /// The parameters in [0, 2π), ascending, where α·ν changes sign.
  const std::vector<double>& shadow_boundaries() const { return shadow_boundaries_; }
  /// The paper's shadow region: α·ν > 0.
  bool in_shadow(double t) const;
  /// The width (2/k)^(1/3) κ^(−2/3) of the boundary layer at a shadow boundary, in arc length.
  /// Where the curvature is too small for that, it is the distance over which the curve departs
  /// from its tangent as far as such a layer does.
  double fock_length(double t) const;

 private:
  Curve curve_;
  PlaneWave wave_;
  std::vector<double> shadow_boundaries_;
};

/// Curve parameters of the two shadow boundaries. (t1, t2) is lit, (t2, t1 + 2π) is the shadow,
/// and t1 lies in [0, 2π).
struct LitArc {
  double t1 = 0;
  double t2 = 0;
};

/// Throws `unsupported` unless there are exactly two shadow boundaries.
LitArc lit_arc(const SimpleScene& scene);

}  // namespace penumbra
