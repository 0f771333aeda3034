#pragma once

#include "geometry/fit/arc_fit.hpp"
#include "geometry/fit/breaks.hpp"

namespace penumbra::fitting {

/// The part of a fit from one of the points to a later one. It is straight if it has two terms.
struct FittedPiece {
  std::size_t first = 0;
  std::size_t last = 0;
  ArcFit arc;
};

FittedPiece straight_piece(std::span<const Vec2> points, std::size_t first, std::size_t last);

/// Lines and polynomials through points whose last repeats the first. The breaks ascend from the
/// first point to the last. Pieces share their tangent wherever they meet, except at corners.
std::vector<FittedPiece> fit_stretches(std::span<const Vec2> points, std::span<const Break> breaks,
                                       double noise);

}  // namespace penumbra::fitting
