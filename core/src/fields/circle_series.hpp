#pragma once

#include <span>
#include <vector>

#include "penumbra/progress.hpp"
#include "scene/simple_scene.hpp"

/// The circle's exact Fourier–Bessel series, in the normalised frame. Each function throws
/// `unsupported` unless the curve is a circle.
namespace penumbra {

void require_circle(const SimpleScene& scene);

/// How many orders n = 0, 1, … matter at double precision: a little more than k.
int circle_series_orders(double k);

/// η at the curve's parameters, at a cost of O(k) shared by all of them.
std::vector<Complex> circle_current(const SimpleScene& scene, std::span<const double> t,
                                    const Progress& progress = {});

/// u∞ in each direction, at a cost of O(k) shared by all of them.
std::vector<Complex> circle_far_field(const SimpleScene& scene, std::span<const Vec2> directions,
                                      const Progress& progress = {});

/// The total field, 0 inside the circle, at a cost of O(k) a point.
std::vector<Complex> circle_near_field(const SimpleScene& scene, std::span<const Vec2> points,
                                       const Progress& progress = {});

}  // namespace penumbra
