#pragma once

#include <vector>

#include "geometry/curve.hpp"

namespace penumbra {

/// Finds the nearest point of a curve, which must outlive it.
class Locator {
 public:
  struct Foot {
    double t = 0;
    /// Negative inside the obstacle.
    double distance = 0;
  };

  explicit Locator(const Curve& curve);

  Foot nearest(Vec2 x) const;
  bool inside(Vec2 x) const;

 private:
  struct Box {
    Vec2 low;
    Vec2 high;

    double squared_distance(Vec2 x) const;
  };
  struct Candidate {
    double squared_distance;
    double t;
  };

  void search(std::size_t node, Vec2 x, Candidate& best) const;

  const Curve& curve_;
  std::size_t edges_ = 1;
  std::vector<Vec2> corners_;
  /// A binary tree over the polygon's edges, with its root at index 1.
  std::vector<Box> boxes_;
};

}  // namespace penumbra
