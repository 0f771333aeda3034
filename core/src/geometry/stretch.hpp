#pragma once

#include <array>
#include <optional>
#include <vector>

#include "geometry/edge.hpp"

namespace penumbra {

/// A part of an edge that stays near its chord. Every search on a curve halves these until the
/// chords decide. The edge must outlive it.
struct Stretch {
  struct End {
    double s = 0;
    Vec2 position;
    Vec2 velocity;
  };

  Stretch(const Edge& whole, const End& first, const End& last);
  Stretch(const Edge& whole, double first, double last);

  const Edge* edge;
  End from;
  End to;
  /// A bound on the distance from the chord.
  double slack = 0;

  Vec2 chord() const { return to.position - from.position; }
  std::array<Stretch, 2> cut(double s) const;
  std::array<Stretch, 2> halves() const { return cut((from.s + to.s) / 2); }
};

/// Stretches in order, on each of which the tangent stays within 25° of the chord. A curved edge
/// has at least two.
std::vector<Stretch> stretches_of(const Edge& edge);

/// The s, ascending, at which direction·γ turns round: at most two.
std::vector<double> turning_points(const Stretch& stretch, Vec2 direction);

/// The s of the point where direction·γ is largest.
double farthest_along(const Edge& edge, Vec2 direction);

/// The s of the point nearest to x.
double nearest_parameter(const Stretch& stretch, Vec2 x);

/// A point where the two come within about `gap` of each other, if there is one.
std::optional<Vec2> find_contact(const Stretch& a, const Stretch& b, double gap);

}  // namespace penumbra
