#include "multipole/costs.hpp"

#include <limits>

namespace penumbra::multipole {
namespace {

/// These bound the search for the cheapest way, and never touch the precision.
constexpr struct {
  /// What the smallest sampled level costs at least, which ends a search among finer levels.
  double least_point_cost = 100;
  double least_far_translation_cost = 1000;
  /// Longer tables of waves fall out of the cache.
  std::size_t most_terms_at_points = 20000;
  /// Boxes with more points are cut, so that their work can be shared and interrupted.
  std::uint32_t most_own_points = 4096;
} box_limits;

constexpr double impossible = std::numeric_limits<double>::infinity();

}  // namespace

double Costs::point(std::size_t level, Radial radial) const {
  const std::size_t terms = levels_[level].basis().terms;
  if (terms > box_limits.most_terms_at_points) return impossible;
  const auto count = static_cast<double>(terms);
  return radial == Radial::outgoing ? 30 + 5 * count : 15 + (lossy() ? 5.5 : 2.7) * count;
}

double Costs::shift(std::size_t level) const {
  const Level& boxes = levels_[level];
  if (boxes.sampled()) return 600 + 18 * static_cast<double>(boxes.packs());
  return 600 + 0.5 * square(static_cast<double>(boxes.basis().terms));
}

double Costs::translation(std::size_t level, bool near) const {
  const Level& boxes = levels_[level];
  if (boxes.too_wide() || !(near || boxes.sampled())) return impossible;
  if (boxes.sampled()) return 30 + (near ? 2 : 40) * static_cast<double>(boxes.packs());
  return 80 + (lossy() ? 0.7 : 0.4) * square(static_cast<double>(boxes.basis().terms));
}

double Costs::boxes_filled(const Box& box, std::size_t level) const {
  if (level == box.level) return 1;
  const Vec2 sides = (1 / levels_[level].width()) * box.contents.sides();
  const double most = levels_[level].sampled() ? box.clusters : box.points.size();
  return std::min(most, (1 + sides.x) * (1 + sides.y));
}

double Costs::holding(const Box& box) const {
  double shifts = 0;
  double best = impossible;
  for (std::size_t level = box.level; level < levels_.size() && shifts < best; ++level) {
    shifts += boxes_filled(box, level) * shift(level);
    if (!levels_[level].basis().is_wide()) return std::min(best, shifts);
    best = std::min(best, shifts + box.points.size() * point(level, Radial::regular));
  }
  return best;
}

double Costs::outside_point(const Box& box) const {
  double best = impossible;
  for (std::size_t level = box.level; level < levels_.size(); ++level) {
    const double boxes = boxes_filled(box, level);
    best = std::min(best, boxes * point(level, Radial::outgoing));
    if (!levels_[level].sampled() || boxes * box_limits.least_point_cost > best) break;
  }
  return best;
}

double Costs::descent(const Box& a, const Box& b) const {
  double best = impossible;
  for (std::size_t level = a.level + 1U; level < levels_.size(); ++level) {
    if (!levels_[level].sampled()) break;
    const double pairs = boxes_filled(a, level) * boxes_filled(b, level);
    best = std::min(best, pairs * translation(level, false));
    if (pairs * box_limits.least_far_translation_cost > best) break;
  }
  return best;
}

void count_clusters(Tree& tree, std::span<const Level> levels) {
  const Costs costs(levels);
  std::size_t finest = 0;
  while (finest + 1 < levels.size() && levels[finest + 1].sampled()) ++finest;
  for (std::uint32_t index = 0; index < tree.size(); ++index) {
    const Box& box = tree[index];
    if (levels[box.level].basis().is_wide() && box.level < finest &&
        costs.boxes_filled(box, finest) > 4) {
      tree.split(index);
    }
  }
  for (std::uint32_t index = tree.size(); index-- > 0;) {
    Box& box = tree[index];
    if (box.children.size() == 0) {
      box.clusters = static_cast<std::uint32_t>(std::lround(costs.boxes_filled(box, finest)));
      continue;
    }
    box.clusters = 0;
    for (std::uint32_t child = box.children.begin; child < box.children.end; ++child) {
      box.clusters += tree[child].clusters;
    }
  }
}

void choose_expanded(Tree& tree, std::span<Level> levels, Radial radial, const Meter& meter) {
  const Costs costs(levels);
  // Whether each box, or one below it, needs an expansion.
  std::vector<bool> needed(tree.size());
  for (std::uint32_t index = tree.size(); index-- > 0;) {
    Box& box = tree[index];
    needed[index] = box.expanded = box.translated || box.meets_points;
    for (std::uint32_t child = box.children.begin; child < box.children.end; ++child) {
      if (needed[child]) needed[index] = true;
    }
  }
  for (std::uint32_t index = 0; index < tree.size(); ++index) {
    const Box box = tree[index];
    if (!box.expanded || !costs.can_split(box)) continue;
    if (index % 256 == 0) meter.report(1);
    const std::size_t below = box.level + 1U;
    const double saving =
        costs.point(box.level, Radial::regular) - costs.point(below, Radial::regular);
    const auto worth_expanding = [&](std::uint32_t points, double boxes) {
      return !std::isfinite(saving) || box.points.size() > box_limits.most_own_points ||
             points * saving > boxes * costs.shift(below);
    };
    const double boxes = std::min(4.0, costs.boxes_filled(box, below));
    const Range children =
        worth_expanding(box.points.size(), boxes) ? tree.split(index) : box.children;
    for (std::uint32_t child = children.begin; child < children.end; ++child) {
      if ((child < needed.size() && needed[child]) ||
          worth_expanding(tree[child].points.size(), 1)) {
        tree[child].expanded = true;
        levels[below].prepare_shifts(levels[box.level], radial);
      }
    }
  }
}

}  // namespace penumbra::multipole
