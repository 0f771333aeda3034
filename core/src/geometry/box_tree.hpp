#pragma once

#include <span>
#include <vector>

#include "geometry/plane.hpp"

namespace penumbra {

/// Finds which of many boxes meet another, in a time of about log N and the number found.
class BoxTree {
 public:
  explicit BoxTree(std::span<const Bounds> boxes);

  /// Calls visit(index of the box).
  template <class Visit>
  void for_each_overlap(const Bounds& box, Visit visit) const {
    for (std::size_t i = 0; i < nodes_.size();) {
      const Node& node = nodes_[i];
      const bool meets = node.box.low.x <= box.high.x && box.low.x <= node.box.high.x &&
                         node.box.low.y <= box.high.y && box.low.y <= node.box.high.y;
      if (meets && node.after == i + 1) visit(node.index);
      i = meets ? i + 1 : node.after;
    }
  }

 private:
  /// Its descendants follow it, up to `after`.
  struct Node {
    Bounds box;
    std::size_t after = 0;
    std::size_t index = 0;
  };

  void build(std::span<Node> leaves);

  std::vector<Node> nodes_;
};

}  // namespace penumbra
