#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "penumbra/error.hpp"

namespace penumbra::fitting {

/// The user's points without repeats, moved and scaled so that their bounding box is centred on
/// the origin and has a diagonal of 1.
struct PointList {
  std::vector<Vec2> points;
  /// Where each point stands in the user's list.
  std::vector<std::size_t> origins;
  Vec2 centre;
  double size = 1;
  /// Whether the user's list came back to its first point.
  bool closed_explicitly = false;

  /// "point 17 (0.5, 1.25)", counted from 1 and in the user's unit.
  std::string describe(std::size_t i) const;
  /// In the user's coordinates.
  Vec2 place(std::size_t i) const { return centre + size * points[i]; }
};

/// Throws for too few or too many points, and for coordinates that cannot be computed with.
PointList clean_outline(std::span<const Vec2> points);

/// A smooth curve bends the same way at neighbouring points, whereas noise makes it zigzag. The
/// height of the zigzags therefore measures noise, whatever the shape and the spacing.
double zigzag_height(std::span<const Vec2> points);

/// A polygon through some of an outline's points, far enough apart that noise does not show.
struct Sketch {
  std::vector<std::size_t> vertices;
  /// The size of a turn, in radians, that noise alone gives at a vertex.
  double turn_noise = 0;
  double perimeter = 0;
};

Sketch sketch_outline(const PointList& outline);

/// Says where, if the step back to the first point is far longer than any other.
std::optional<std::string> describe_gap(const PointList& outline);

/// Throws, with the place, for an outline that is open, crosses itself or encloses nothing.
void require_simple_closed(const PointList& outline, const Sketch& sketch);

/// Adds points along long steps that continue the curve's direction at both ends. That is how a
/// drawing gives a straight side, and a smooth fit would otherwise bulge there.
void fill_straight_sides(PointList& outline);

struct Corner {
  /// The nearest point, and two that the corner certainly lies between.
  std::size_t point = 0;
  std::size_t before = 0;
  std::size_t after = 0;
  /// In radians, without sign.
  double turn = 0;
};

/// The places where the outline turns much more abruptly than it does on either side.
std::vector<Corner> find_corners(const PointList& outline, const Sketch& sketch);

[[noreturn]] void refuse_outline(const std::string& reason, const ErrorDetails& details = {});

}  // namespace penumbra::fitting
