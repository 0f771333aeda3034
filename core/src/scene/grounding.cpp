#include "scene/grounding.hpp"

#include <algorithm>
#include <utility>

#include "geometry/stretch.hpp"
#include "geometry/survey.hpp"
#include "scene/layout.hpp"

namespace penumbra {
namespace {

/// 0, each s at which the edge comes down to `level` between its ends, and 1.
std::vector<double> resting_points(const Edge& edge, double level) {
  const auto is_down = [&](double s) { return edge.at(s).position.y <= level; };
  // A contact that merely continues one at an end, or the last one, is not another.
  const auto continues = [&](double a, double b) {
    return is_down(a) && is_down(b) && is_down(a + 0.37 * (b - a)) && is_down(a + 0.71 * (b - a));
  };
  std::vector<double> cuts{0};
  if (!edge.is_straight()) {
    for (const Stretch& stretch : stretches_of(edge)) {
      for (const double s : turning_points(stretch, {0, 1})) {
        if (is_down(s) && !continues(cuts.back(), s) && !continues(s, 1)) cuts.push_back(s);
      }
    }
  }
  cuts.push_back(1);
  return cuts;
}

}  // namespace

Outline stand_on_ground(const Outline& outline, double ground, double touch, const Frame& frame,
                        const Key& key) {
  Vec2 lowest{0, INFINITY};
  for (const Edge& edge : outline.edges()) {
    const Vec2 low = edge.at(farthest_along(edge, {0, -1})).position;
    if (low.y < lowest.y) lowest = low;
  }
  if (lowest.y > ground + touch) return outline;
  if (lowest.y < ground - touch) {
    key.refuse_at(frame.user(lowest),
                  "goes under the ground, by " + to_text(frame.scale * (ground - lowest.y)) +
                      " at " + place_text(frame, lowest) +
                      "; raise it, cut it off at the ground, or lower ground.y.");
  }

  const auto snapped = [&](Vec2 p) { return p.y <= ground + touch ? Vec2{p.x, ground} : p; };
  std::vector<Edge> edges;
  std::vector<double> breaks;
  for (const Edge& edge : outline.edges()) {
    const std::vector<double> cuts = resting_points(edge, ground + touch);
    for (std::size_t j = 0; j + 1 < cuts.size(); ++j) {
      const Edge part = cuts.size() > 2 ? edge.part(cuts[j], cuts[j + 1]) : edge;
      const Vec2 start = snapped(part.start());
      const Vec2 end = snapped(part.end());
      const bool flat = part.at(farthest_along(part, {0, 1})).position.y <= ground + touch;
      if (flat && start == end) continue;
      edges.push_back(flat ? Edge(start, end) : part.moved(start, end));
      if (flat && !outline.closed()) {
        key.refuse_at(frame.user(start),
                      "is a screen that lies along the ground from " + place_text(frame, start) +
                          " to " + place_text(frame, end) + "; raise that part or leave it out.");
      }
      if (outline.is_fourier()) breaks.push_back(two_pi * cuts[j]);
    }
  }
  if (std::all_of(edges.begin(), edges.end(),
                  [&](const Edge& e) { return lies_along(e, ground); })) {
    key.refuse_at(frame.user(lowest), "lies along the ground near " + place_text(frame, lowest) +
                                          "; give it a height.");
  }
  if (outline.is_fourier()) breaks.push_back(two_pi);
  return {std::move(edges), outline.closed(), outline.orientation(), std::move(breaks)};
}

}  // namespace penumbra
