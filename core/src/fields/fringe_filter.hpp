#pragma once

#include <map>

#include "fields/mean_field.hpp"
#include "fields/picture_sampler.hpp"
#include "fields/reflected_rays.hpp"
#include "scene/ray_shadow.hpp"

namespace penumbra {

/// `mean_field` at single points outside the obstacle. The scene and the locator must outlive it.
class FringeFilter {
 public:
  struct Sample {
    MeanModuli mean;
    /// The fringes that survive in `mean.total`²: their height, and radians per unit length.
    double fringe_height = 0;
    double fringe_rate = 0;
  };

  FringeFilter(const SimpleScene& scene, const Current& current, const Locator& locator,
               double width);

  const RayShadow& shadow() const { return shadow_; }
  Sample operator()(Vec2 x);

 private:
  struct Probe {
    Vec2 x;
    bool dark = false;
    /// Empty inside the obstacle.
    std::optional<MeanModuli> moduli;
  };

  /// v = u^s/u^inc.
  Complex ratio(Vec2 x);
  Sample in_light(Vec2 x);
  MeanModuli in_shadow(Vec2 x);
  MeanModuli across_soft_edge(Vec2 x, const RayShadow::Edge& edge, double sharpness);
  MeanModuli across_sharp_edge(Vec2 x, const RayShadow::Edge& edge);

  double fringe_rate(Vec2 x, Complex wave, double shift = 0);

  bool waves_interfere(Vec2 x, Complex v, bool dark);
  /// Over the shadow alone, the light alone, or both.
  MeanModuli lattice_mean(Vec2 x, Complex v, std::optional<bool> dark);
  const Probe& lattice_probe(double i, double j);
  MeanModuli without_fast_beats(Vec2 x, Complex v) const;

  const SimpleScene& scene_;
  const Locator& locator_;
  RayShadow shadow_;
  ReflectedRays rays_;
  PictureSampler sampler_;
  double width_;
  std::map<std::pair<double, double>, Probe> lattice_;
};

}  // namespace penumbra
