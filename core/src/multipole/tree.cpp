#include "multipole/tree.hpp"

#include <numeric>

#include "penumbra/error.hpp"

namespace penumbra::multipole {

Bounds Bounds::of(std::span<const Vec2> points) {
  simd::Pack low{points[0].x, points[0].y};
  simd::Pack high = low;
  for (const Vec2& point : points) {
    low = simd::min(low, simd::Pack{point.x, point.y});
    high = simd::max(high, simd::Pack{point.x, point.y});
  }
  return {{low[0], low[1]}, {high[0], high[1]}};
}

double Bounds::distance_to(const Bounds& other) const {
  return length({std::max({0.0, low.x - other.high.x, other.low.x - high.x}),
                 std::max({0.0, low.y - other.high.y, other.low.y - high.y})});
}

Tree::Tree(std::span<const Vec2> positions, const Bounds& bounds, Vec2 centre, double width)
    : width_(width), positions_(positions.begin(), positions.end()), order_(positions.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  boxes_.push_back({centre, bounds, {0, static_cast<std::uint32_t>(positions.size())}, {}});
}

std::uint32_t Tree::partition(Range run, double Vec2::*coordinate, double cut) {
  while (true) {
    while (run.size() > 0 && positions_[run.begin].*coordinate < cut) ++run.begin;
    while (run.size() > 0 && !(positions_[run.end - 1].*coordinate < cut)) --run.end;
    if (run.size() == 0) return run.begin;
    std::swap(positions_[run.begin], positions_[run.end - 1]);
    std::swap(order_[run.begin++], order_[--run.end]);
  }
}

Range Tree::split(std::uint32_t box) {
  if (boxes_[box].children.size() > 0) return boxes_[box].children;
  const Box parent = boxes_[box];
  const Range all = parent.points;
  const std::uint32_t middle = partition(all, &Vec2::y, parent.centre.y);
  const std::array<std::uint32_t, 5> cuts{
      all.begin, partition({all.begin, middle}, &Vec2::x, parent.centre.x), middle,
      partition({middle, all.end}, &Vec2::x, parent.centre.x), all.end};
  const std::uint32_t first = size();
  const double offset = std::ldexp(width_, -2 - parent.level);
  for (std::size_t quadrant = 0; quadrant < 4; ++quadrant) {
    const Range run{cuts[quadrant], cuts[quadrant + 1]};
    if (run.size() == 0) continue;
    boxes_.push_back({parent.centre + offset * toward_quadrant(quadrant),
                      Bounds::of(run.of(positions())),
                      run,
                      {},
                      run.size(),
                      static_cast<std::uint8_t>(parent.level + 1),
                      static_cast<std::uint8_t>(quadrant)});
  }
  return boxes_[box].children = {first, size()};
}

Grid::Grid(const Accuracy& accuracy, const HankelRay& hankel, const Bounds& sources,
           const Bounds& targets) {
  for (const Vec2 corner : {sources.low, sources.high, targets.low, targets.high}) {
    if (std::abs(corner.x) + std::abs(corner.y) < 1e50) continue;
    throw Error(ErrorCode::too_large, "points",
                "A point lies too far from the scene to be summed. Keep points within 1e50 times "
                "its size.");
  }
  const Bounds all = Bounds::of(std::array{sources.low, sources.high, targets.low, targets.high});
  const double magnitude =
      std::max({-sources.low.x, -sources.low.y, sources.high.x, sources.high.y});
  // The corner is a multiple of a power of two, so that it adds no binary digits to the centres.
  const double extent = std::max({all.longer_side(), 0x1p-40 * magnitude, 1e-100});
  const double quantum = std::ldexp(1.0, std::ilogb(extent) - 10);
  const Vec2 corner =
      quantum * Vec2{std::floor(all.low.x / quantum), std::floor(all.low.y / quantum)};
  levels = make_levels(accuracy, hankel, extent + quantum, magnitude);
  centre = corner + (levels[0].width() / 2) * Vec2{1, 1};
}

}  // namespace penumbra::multipole
