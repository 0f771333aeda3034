#include "geometry/box_tree.hpp"

#include <algorithm>

namespace penumbra {

BoxTree::BoxTree(std::span<const Bounds> boxes) {
  std::vector<Node> leaves;
  for (const Bounds& box : boxes) leaves.push_back({box, 0, leaves.size()});
  nodes_.reserve(2 * leaves.size());
  if (!leaves.empty()) build(leaves);
}

void BoxTree::build(std::span<Node> leaves) {
  const std::size_t own = nodes_.size();
  nodes_.push_back(leaves.front());
  if (leaves.size() > 1) {
    Bounds& box = nodes_[own].box;
    for (const Node& leaf : leaves) box.include(leaf.box);
    const auto axis = box.high.x - box.low.x > box.high.y - box.low.y ? &Vec2::x : &Vec2::y;
    const std::size_t half = leaves.size() / 2;
    std::nth_element(leaves.data(), &leaves[half], leaves.data() + leaves.size(),
                     [axis](const Node& a, const Node& b) {
                       return a.box.low.*axis + a.box.high.*axis <
                              b.box.low.*axis + b.box.high.*axis;
                     });
    build(leaves.first(half));
    build(leaves.subspan(half));
  }
  nodes_[own].after = nodes_.size();
}

}  // namespace penumbra
