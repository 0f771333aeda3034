#pragma once

#include <random>
#include <string_view>
#include <vector>

#include "math/hankel_ray.hpp"
#include "multipole/fast_sum.hpp"

/// Seeded sets of points, and the obvious sum that the fast one must agree with.
namespace penumbra::testing {

enum class Layout { uniform, curve, clustered, collinear, box_edges, coincident, far_bodies };
inline constexpr std::array layouts{Layout::uniform,   Layout::curve,     Layout::clustered,
                                    Layout::collinear, Layout::box_edges, Layout::coincident,
                                    Layout::far_bodies};

/// Points in the unit square, each with a direction and two strengths.
struct Cloud {
  std::vector<Vec2> positions;
  std::vector<Vec2> directions;
  std::vector<Complex> charges;
  std::vector<Complex> dipoles;

  PointSet points() const { return {positions, directions}; }
  /// Appends a point with a random direction and random strengths.
  void add(Vec2 position, std::mt19937& random);
};

/// `box_width` is that of some level of the sum's boxes, for the layout that follows their edges.
Cloud random_cloud(Layout layout, std::size_t count, double box_width, std::mt19937& random);

/// The width of the smallest boxes of at least 1/64 that a sum with derivatives at both ends uses.
double box_width(Complex k, double precision);

/// A value and a derivative, with the sums of the sizes that their terms have without loss.
struct ExactSum {
  Complex value;
  Complex derivative;
  double value_size = 0;
  double derivative_size = 0;

  void add(const HankelRay& hankel, Vec2 target, Vec2 direction, const Cloud& sources,
           std::size_t source);
};

/// The error that a sum may have over its size: its precision, and the rounding of its phases.
inline double allowed_error(Complex k, double extent, double precision) {
  return precision + 1e-15 * std::abs(k) * extent;
}

}  // namespace penumbra::testing
