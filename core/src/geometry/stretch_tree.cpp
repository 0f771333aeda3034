#include "geometry/stretch_tree.hpp"

#include <algorithm>

namespace penumbra {

StretchTree::StretchTree(const std::vector<const Edge*>& edges) {
  for (std::size_t j = 0; j < edges.size(); ++j) {
    for (const Stretch& stretch : stretches_of(*edges[j])) leaves_.push_back({stretch, j});
  }
  nodes_.reserve(2 * leaves_.size());
  build(0, leaves_.size());
}

StretchTree::Node StretchTree::enclosing(std::size_t begin, std::size_t end) const {
  Node node{{}, begin};
  const Vec2 chord = leaves_[(begin + end) / 2].stretch.chord();
  if (length(chord) > 0) node.across = unit({-chord.y, chord.x});
  for (std::size_t j = begin; j < end; ++j) {
    const Stretch& stretch = leaves_[j].stretch;
    for (const Vec2 x : {stretch.from.position, stretch.to.position}) {
      node.bounds.include(x, stretch.slack);
      node.low = std::min(node.low, dot(node.across, x) - stretch.slack);
      node.high = std::max(node.high, dot(node.across, x) + stretch.slack);
    }
  }
  return node;
}

void StretchTree::build(std::size_t begin, std::size_t end) {
  const std::size_t node = nodes_.size();
  nodes_.push_back(enclosing(begin, end));
  if (end - begin == 1) return;
  const auto middle = [](const Leaf& leaf) {
    return leaf.stretch.from.position + leaf.stretch.to.position;
  };
  Bounds middles;
  for (std::size_t j = begin; j < end; ++j) middles.include(middle(leaves_[j]));
  const Vec2 size = middles.high - middles.low;
  const Vec2 axis = size.x > size.y ? Vec2{1, 0} : Vec2{0, 1};
  const std::size_t half = (begin + end) / 2;
  const auto leaf = [&](std::size_t j) { return leaves_.begin() + static_cast<std::ptrdiff_t>(j); };
  std::nth_element(leaf(begin), leaf(half), leaf(end), [&](const Leaf& a, const Leaf& b) {
    return dot(axis, middle(a)) < dot(axis, middle(b));
  });
  build(begin, half);
  nodes_[node].second = nodes_.size();
  build(half, end);
}

void StretchTree::search(std::size_t node, Vec2 x, Nearest& best) const {
  if (nodes_[node].second == 0) {
    const auto& [stretch, edge] = leaves_[nodes_[node].leaf];
    const double to_chord = segment_distance(stretch.from.position, stretch.to.position, x);
    if (to_chord - stretch.slack >= best.distance) return;
    const double s = nearest_parameter(stretch, x);
    const double distance = length(x - stretch.edge->at(s).position);
    if (distance < best.distance) best = {edge, s, distance};
    return;
  }
  std::array<std::pair<double, std::size_t>, 2> children{{{0, node + 1}, {0, nodes_[node].second}}};
  for (auto& child : children) child.first = nodes_[child.second].squared_distance(x);
  if (children[1].first < children[0].first) std::swap(children[0], children[1]);
  for (const auto& child : children) {
    if (child.first < square(best.distance)) search(child.second, x, best);
  }
}

StretchTree::Nearest StretchTree::nearest(Vec2 x) const {
  Nearest best;
  search(0, x, best);
  return best;
}

bool StretchTree::meets(std::size_t node, const Stretch& segment, double gap) const {
  // The axes and the segment's normal are all the directions that could part it from the box.
  const Bounds& box = nodes_[node].bounds;
  const Vec2 half = 0.5 * (box.high - box.low) + Vec2{gap, gap};
  const Vec2 reach = 0.5 * segment.chord();
  const Vec2 apart = segment.from.position + reach - box.centre();
  if (std::abs(apart.x) > half.x + std::abs(reach.x) ||
      std::abs(apart.y) > half.y + std::abs(reach.y) ||
      std::abs(cross(reach, apart)) > half.x * std::abs(reach.y) + half.y * std::abs(reach.x)) {
    return false;
  }
  if (nodes_[node].second == 0) {
    return find_contact(leaves_[nodes_[node].leaf].stretch, segment, gap).has_value();
  }
  return meets(node + 1, segment, gap) || meets(nodes_[node].second, segment, gap);
}

bool StretchTree::meets(Vec2 from, Vec2 to, double gap) const {
  const Edge line(from, to);
  return meets(0, Stretch(line, 0.0, 1.0), gap);
}

}  // namespace penumbra
