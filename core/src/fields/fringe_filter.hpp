#pragma once

#include <functional>
#include <map>

#include "fields/mean_field.hpp"
#include "fields/reflected_rays.hpp"
#include "scene/ray_shadow.hpp"

namespace penumbra {

/// One obstacle in one source's wave, as far as its mean field depends on it.
struct FringeView {
  double k;
  const Shadow& shadow;
  /// v = u^s/u^inc.
  std::function<Complex(Vec2)> ratio;
  /// α, the incident wave's direction of travel.
  std::function<Vec2(Vec2)> direction;
  /// From the wall, and negative inside the obstacle.
  std::function<double(Vec2)> distance;
  /// The reflections, where several may cross.
  std::function<std::vector<LocalWave>(Vec2)> reflections;

  bool inside(Vec2 x) const { return distance(x) < 0; }
};

/// Means of |1 + v| and |v| at single points outside the obstacle. The view must outlive it.
class FringeFilter {
 public:
  struct Sample {
    MeanModuli mean;
    /// The fringes that survive in `mean.total`²: their height, and radians per unit length.
    double fringe_height = 0;
    double fringe_rate = 0;
  };

  FringeFilter(const FringeView& view, double width)
      : view_(view), shadow_(view.shadow), width_(width) {}

  Sample operator()(Vec2 x);

 private:
  struct Probe {
    Vec2 x;
    bool dark = false;
    /// Empty inside the obstacle.
    std::optional<MeanModuli> moduli;
  };

  Complex ratio(Vec2 x) const { return view_.ratio(x); }
  Sample in_light(Vec2 x);
  MeanModuli in_shadow(Vec2 x);
  MeanModuli across_soft_edge(Vec2 x, const Shadow::Edge& edge, double sharpness);
  MeanModuli across_sharp_edge(Vec2 x, const Shadow::Edge& edge);

  double fringe_rate(Vec2 x, Complex wave, double shift = 0);

  bool waves_interfere(Vec2 x, Complex v, bool dark);
  /// Over the shadow alone, the light alone, or both.
  MeanModuli lattice_mean(Vec2 x, Complex v, std::optional<bool> dark);
  const Probe& lattice_probe(double i, double j);
  MeanModuli without_fast_beats(Vec2 x, Complex v) const;

  const FringeView& view_;
  const Shadow& shadow_;
  double width_;
  std::map<std::pair<double, double>, Probe> lattice_;
};

}  // namespace penumbra
