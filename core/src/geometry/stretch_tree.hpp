#pragma once

#include <vector>

#include "geometry/plane.hpp"
#include "geometry/stretch.hpp"

namespace penumbra {

/// A tree of boxes over edges, which must outlive it.
class StretchTree {
 public:
  struct Nearest {
    /// In the list that the tree was built from.
    std::size_t edge = 0;
    double s = 0;
    double distance = INFINITY;
  };

  /// Takes at least one edge.
  explicit StretchTree(const std::vector<const Edge*>& edges);

  /// Holds every edge, with a margin round curved ones.
  const Bounds& bounds() const { return nodes_.front().bounds; }
  Nearest nearest(Vec2 x) const;
  /// Whether any edge comes within `gap` of the segment.
  bool meets(Vec2 from, Vec2 to, double gap) const;

 private:
  struct Leaf {
    Stretch stretch;
    std::size_t edge;
  };
  /// The first child follows its parent. A node without a second child holds one leaf.
  struct Node {
    Bounds bounds;
    std::size_t leaf = 0;
    std::size_t second = 0;
    /// It also lies in the band low ≤ across·x ≤ high, which is much tighter than the box round
    /// long slanting sides.
    Vec2 across{};
    double low = INFINITY;
    double high = -HUGE_VAL;

    double squared_distance(Vec2 x) const {
      const double height = dot(across, x);
      return std::max(bounds.squared_distance(x), square(height - std::clamp(height, low, high)));
    }
  };

  void build(std::size_t begin, std::size_t end);
  Node enclosing(std::size_t begin, std::size_t end) const;
  void search(std::size_t node, Vec2 x, Nearest& best) const;
  bool meets(std::size_t node, const Stretch& segment, double gap) const;

  std::vector<Leaf> leaves_;
  std::vector<Node> nodes_;
};

}  // namespace penumbra
