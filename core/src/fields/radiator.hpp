#pragma once

#include "fields/mean_field.hpp"
#include "penumbra/solvers/results.hpp"

namespace penumbra {

/// The one way from wall values, in any stored form, to a field. All is in the normalised frame.
/// The scene and the values must outlive it.
class Radiator {
 public:
  Radiator(const Scene& scene, const Current& current, const Progress& progress = {})
      : scene_(scene), current_(current), progress_(progress) {}

  /// u∞ in directions of unit length. It is 0 below a ground.
  std::vector<Complex> far(std::span<const Vec2> directions) const;
  /// The same at angles in degrees, in the user's unit and place.
  std::vector<Complex> users_far(std::span<const double> angles_deg) const;
  /// The total field: 0 inside opaque bodies and under the ground.
  std::vector<Complex> near(std::span<const Vec2> points, Precision precision) const;
  /// Its moduli over a Gaussian with this standard deviation.
  std::vector<MeanModuli> mean(std::span<const Vec2> points, double width) const;

 private:
  /// Whether the values have a form that only one smooth soft obstacle has, whose pictures are the
  /// quickest.
  bool is_smooth_form() const;
  std::vector<Complex> picture(std::span<const Vec2> points) const;

  const Scene& scene_;
  const Current& current_;
  Progress progress_;
};

}  // namespace penumbra
