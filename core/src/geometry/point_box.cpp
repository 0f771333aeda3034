#include "geometry/point_box.hpp"

namespace penumbra {
namespace {

void collect_outside(const Locator& locator, const PointBox& box, std::vector<Target>& outside) {
  if (box.targets().size() <= 4) {
    for (const Target& target : box.targets()) {
      if (!locator.inside(target.x)) outside.push_back(target);
    }
    return;
  }
  const Disc disc = box.disc();
  const double distance = locator.nearest(disc.centre).distance;
  if (std::abs(distance) < 1.05 * disc.radius) {
    for (const PointBox& half : box.halves()) collect_outside(locator, half, outside);
  } else if (distance >= 0) {
    outside.insert(outside.end(), box.targets().begin(), box.targets().end());
  }
}

}  // namespace

PointBox::PointBox(std::span<Target> targets) : targets_(targets) {
  if (targets.empty()) return;
  Vec2 low = targets[0].x;
  Vec2 high = low;
  for (const Target& target : targets) {
    low = {std::min(low.x, target.x.x), std::min(low.y, target.x.y)};
    high = {std::max(high.x, target.x.x), std::max(high.y, target.x.y)};
  }
  low_ = low;
  high_ = high;
}

std::array<PointBox, 2> PointBox::halves() const {
  const double Vec2::*axis = high_.x - low_.x > high_.y - low_.y ? &Vec2::x : &Vec2::y;
  const double middle = (low_.*axis + high_.*axis) / 2;
  const auto cut = std::partition(targets_.begin(), targets_.end(),
                                  [&](const Target& target) { return target.x.*axis < middle; });
  auto count = static_cast<std::size_t>(cut - targets_.begin());
  if (count == 0) count = targets_.size() / 2;  // The points coincide.
  return {PointBox(targets_.first(count)), PointBox(targets_.subspan(count))};
}

std::vector<Target> outside_targets(const Locator& locator, std::span<const Vec2> points) {
  std::vector<Target> targets(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) targets[i] = {points[i], i};
  std::vector<Target> outside;
  outside.reserve(points.size());
  collect_outside(locator, PointBox(targets), outside);
  return outside;
}

}  // namespace penumbra
