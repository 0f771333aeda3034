#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "geometry/locator.hpp"

namespace penumbra {

struct Disc {
  Vec2 centre;
  double radius = 0;
};

/// A point, and its place in the caller's list.
struct Target {
  Vec2 x;
  std::size_t index = 0;
};

/// The bounding box of some targets, for algorithms that divide and conquer.
class PointBox {
 public:
  explicit PointBox(std::span<Target> targets);

  std::span<Target> targets() const { return targets_; }
  Disc disc() const { return {0.5 * (low_ + high_), length(high_ - low_) / 2}; }
  Vec2 low() const { return low_; }
  Vec2 high() const { return high_; }
  /// The longer side.
  double size() const { return std::max(high_.x - low_.x, high_.y - low_.y); }

  /// Cuts across the longer side, reordering the targets. Neither half is empty.
  std::array<PointBox, 2> halves() const;

 private:
  std::span<Target> targets_;
  Vec2 low_;
  Vec2 high_;
};

/// The points that lie outside the obstacle. Only those near the boundary are located one by one.
std::vector<Target> outside_targets(const Locator& locator, std::span<const Vec2> points);

}  // namespace penumbra
