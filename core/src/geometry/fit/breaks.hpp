#pragma once

#include <span>
#include <vector>

#include "penumbra/math/numbers.hpp"

namespace penumbra::fitting {

/// A point at which one smooth stretch of an outline ends and the next begins.
struct Break {
  std::size_t point = 0;
  /// Otherwise a straight side, given by its two ends alone, continues a curve there.
  bool corner = true;
};

/// In ascending order, for the points of a closed outline of size 1 with this much noise. A sharp
/// turn is no corner if the points on both sides bend toward it as they do round a coarsely sampled
/// nose.
std::vector<Break> find_breaks(std::span<const Vec2> points, double noise);

}  // namespace penumbra::fitting
