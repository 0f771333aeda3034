#pragma once

#include <cstddef>

#include "penumbra/geometry/shape.hpp"

/// Obstacles that are harder than the three built-in ones.
namespace penumbra::testing {

/// The radius 1 + depth·cos(petals·t), for at least two petals.
inline Shape flower(std::size_t petals, double depth) {
  Shape shape = circle();
  shape.x.cos.resize(petals + 2);
  shape.y.sin.resize(petals + 2);
  shape.x.cos[petals + 1] += depth / 2;
  shape.x.cos[petals - 1] += depth / 2;
  shape.y.sin[petals + 1] += depth / 2;
  shape.y.sin[petals - 1] -= depth / 2;
  return shape;
}

/// (cos t, (waist + (1 − waist)·cos²t)·sin t), whose two sides are 2·waist apart in the middle.
inline Shape peanut(double waist) {
  return {{{0, 1}, {}}, {{}, {0, waist + (1 - waist) / 4, 0, (1 - waist) / 4}}};
}

/// A band bent into a C that opens toward −x, and so not star-shaped. It is the image of an ellipse
/// under the exponential map, e^{0.2 cos t + i·half_angle·sin t}, and closes at half_angle = π.
Shape horseshoe(double half_angle);

}  // namespace penumbra::testing
