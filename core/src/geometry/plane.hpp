#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "penumbra/error.hpp"
#include "penumbra/math/numbers.hpp"

/// Points, segments and boxes of the plane.
namespace penumbra {

/// Squares of coordinates up to this size, and down to its inverse, can be computed with.
inline constexpr double largest_coordinate = 1e100;

inline bool is_usable(Vec2 p) {
  return std::abs(p.x) <= largest_coordinate && std::abs(p.y) <= largest_coordinate;
}

inline Vec2 unit(Vec2 a) { return (1 / length(a)) * a; }

/// The product of complex numbers: `a` turned by the angle of `map` and scaled by its length.
constexpr Vec2 mapped(Vec2 map, Vec2 a) {
  return {map.x * a.x - map.y * a.y, map.x * a.y + map.y * a.x};
}

/// From a to b, anticlockwise, in [−π, π].
inline double angle_between(Vec2 a, Vec2 b) { return std::atan2(cross(a, b), dot(a, b)); }

/// How far from a to b, between 0 and 1, the segment is nearest to x.
inline double segment_fraction(Vec2 a, Vec2 b, Vec2 x) {
  const double size = dot(b - a, b - a);
  return size > 0 ? std::clamp(dot(x - a, b - a) / size, 0.0, 1.0) : 0;
}

inline double segment_distance(Vec2 a, Vec2 b, Vec2 x) {
  return length(x - a - segment_fraction(a, b, x) * (b - a));
}

/// "(0.5, 1.25)". What is below 1e-9 of `size` is rounding, and shows as 0.
std::string point_text(Vec2 p, double size = 0);

/// An upright box, empty at first.
struct Bounds {
  Vec2 low{HUGE_VAL, HUGE_VAL};
  Vec2 high{-HUGE_VAL, -HUGE_VAL};

  void include(Vec2 p, double margin = 0) {
    low = {std::min(low.x, p.x - margin), std::min(low.y, p.y - margin)};
    high = {std::max(high.x, p.x + margin), std::max(high.y, p.y + margin)};
  }
  void include(const Bounds& other) {
    include(other.low);
    include(other.high);
  }
  Vec2 centre() const { return 0.5 * (low + high); }
  double diagonal() const { return length(high - low); }
  double squared_distance(Vec2 x) const {
    return square(x.x - std::clamp(x.x, low.x, high.x)) +
           square(x.y - std::clamp(x.y, low.y, high.y));
  }
};

}  // namespace penumbra
