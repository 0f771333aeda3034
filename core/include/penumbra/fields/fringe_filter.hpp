#pragma once

#include "penumbra/fields/mean_field.hpp"
#include "penumbra/fields/picture_sampler.hpp"

namespace penumbra {

/// `mean_field` at single points outside the obstacle. The scene must outlive it.
class FringeFilter {
 public:
  struct Sample {
    MeanModuli mean;
    /// The fringes that survive in `mean.total`²: their height, and radians per unit length.
    double fringe_height = 0;
    double fringe_rate = 0;
  };

  FringeFilter(const Scene& scene, const Current& current, const Locator& locator, double width);

  Sample operator()(Vec2 x);

  /// Whether a disc meets the geometrical shadow's strip and is wider than it.
  bool straddles_shadow(const Disc& disc) const;

 private:
  Complex ratio(Vec2 x);
  double least_deflection(Vec2 x) const;
  double phase_change(Vec2 x, Complex v, Vec2 step);
  double fringe_rate(Vec2 x, Complex v);

  const Scene& scene_;
  const Locator& locator_;
  PictureSampler sampler_;
  double width_;
  /// The obstacle's extent along α (x) and across it (y).
  Vec2 low_;
  Vec2 high_;
};

}  // namespace penumbra
