#pragma once

#include <algorithm>

#include "multipole/level.hpp"
#include "multipole/sources.hpp"

namespace penumbra::multipole {

/// The least rectangle around some points.
struct Bounds {
  Vec2 low;
  Vec2 high;

  static Bounds of(std::span<const Vec2> points);
  Vec2 sides() const { return high - low; }
  double longer_side() const { return std::max(sides().x, sides().y); }
  double distance_to(const Bounds& other) const;
};

struct Box {
  Vec2 centre;
  Bounds contents;
  Range points;
  /// Indices of boxes; none is empty of points.
  Range children;
  /// About the most boxes that its points fill on any sampled level.
  std::uint32_t clusters = points.size();
  std::uint8_t level = 0;
  std::uint8_t quadrant = 0;
  /// Its expansion is translated to or from another box's.
  bool translated = false;
  /// Its expansion is evaluated at, or formed from, points outside it.
  bool meets_points = false;
  /// It holds an expansion, for one of those reasons or on the way to a box that has one.
  bool expanded = false;
};

/// A quadtree that grows where it is asked to. Each box holds a run of the sorted points, and
/// children come after their parent.
class Tree {
 public:
  Tree(std::span<const Vec2> positions, const Bounds& bounds, Vec2 centre, double width);

  std::uint32_t size() const { return static_cast<std::uint32_t>(boxes_.size()); }
  const Box& operator[](std::uint32_t box) const { return boxes_[box]; }
  Box& operator[](std::uint32_t box) { return boxes_[box]; }
  std::span<const Vec2> positions() const { return positions_; }
  /// The caller's index of each sorted point.
  std::span<const std::uint32_t> order() const { return order_; }

  /// The box's children, made now if need be, which invalidates references to boxes.
  Range split(std::uint32_t box);

  /// Calls `use` with the runs of a box's points that no expanded child takes.
  template <class Use>
  void for_own_points(const Box& box, const Use& use) const {
    std::uint32_t begin = box.points.begin;
    for (std::uint32_t child = box.children.begin; child < box.children.end; ++child) {
      if (!boxes_[child].expanded) continue;
      if (begin < boxes_[child].points.begin) use(Range{begin, boxes_[child].points.begin});
      begin = boxes_[child].points.end;
    }
    if (begin < box.points.end) use(Range{begin, box.points.end});
  }

 private:
  /// Moves the points whose coordinate is below `cut` to the front, and returns where they end.
  std::uint32_t partition(Range run, double Vec2::*coordinate, double cut);

  double width_;
  std::vector<Vec2> positions_;
  std::vector<std::uint32_t> order_;
  std::vector<Box> boxes_;
};

/// Levels, and a root box on them, that cover some sources and some targets.
struct Grid {
  Grid(const Accuracy& accuracy, const HankelRay& hankel, const Bounds& sources,
       const Bounds& targets);

  Tree tree(std::span<const Vec2> positions, const Bounds& bounds) const {
    return {positions, bounds, centre, levels[0].width()};
  }

  std::vector<Level> levels;
  Vec2 centre;
};

}  // namespace penumbra::multipole
